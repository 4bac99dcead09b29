package xmltrace;

import java.io.IOException;
import org.xml.sax.ContentHandler;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;

/** A real SAX parser after its {@link Diversion}. */
public interface SaxParser extends XMLReader {
  void parse$real(InputSource source) throws IOException, SAXException;

  void parse$real(String systemId) throws IOException, SAXException;

  void setContentHandler$real(ContentHandler handler);

  ContentHandler getContentHandler$real();
}
