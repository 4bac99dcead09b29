package android.util;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UnsupportedEncodingException;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.ContentHandler;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;

/** The part of the stand-in for Android's Xml that needs only the JDK. Android's parse has namespaces on. */
public class SaxXml {
  public static final String FEATURE_RELAXED = "http://xmlpull.org/v1/doc/features.html#relaxed";

  public enum Encoding {
    US_ASCII,
    UTF_8,
    UTF_16,
    ISO_8859_1;

    private String label() {
      return name().replace('_', '-');
    }
  }

  SaxXml() {}

  public static Encoding findEncodingByName(String name) throws UnsupportedEncodingException {
    if (name == null) return Encoding.UTF_8;
    for (Encoding encoding : Encoding.values()) {
      if (encoding.label().equalsIgnoreCase(name)) return encoding;
    }
    throw new UnsupportedEncodingException(name);
  }

  public static void parse(String xml, ContentHandler handler) throws SAXException {
    try {
      parse(new StringReader(xml), handler);
    } catch (IOException impossible) {
      throw new AssertionError(impossible);
    }
  }

  public static void parse(Reader reader, ContentHandler handler) throws IOException, SAXException {
    readerFor(handler).parse(new InputSource(reader));
  }

  public static void parse(InputStream stream, Encoding encoding, ContentHandler handler)
      throws IOException, SAXException {
    InputSource source = new InputSource(stream);
    source.setEncoding(encoding.label());
    readerFor(handler).parse(source);
  }

  private static XMLReader readerFor(ContentHandler handler) throws SAXException {
    SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
    factory.setNamespaceAware(true);
    try {
      XMLReader reader = factory.newSAXParser().getXMLReader();
      reader.setEntityResolver((publicId, systemId) -> new InputSource(new StringReader("")));
      reader.setContentHandler(handler);
      return reader;
    } catch (ParserConfigurationException failure) {
      throw new SAXException(failure);
    }
  }
}
