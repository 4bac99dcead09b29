import java.io.File;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.helpers.DefaultHandler;

/** Prints what the JDK's locator says at each start tag and end tag. */
public final class Locations extends DefaultHandler {
  private final StringBuilder lines = new StringBuilder();
  private Locator locator;

  public static void main(String[] args) throws Exception {
    Locations handler = new Locations();
    SAXParserFactory.newInstance().newSAXParser().parse(new File(args[0]), handler);
    System.out.print(handler.lines);
  }

  @Override
  public void setDocumentLocator(Locator locator) {
    this.locator = locator;
  }

  @Override
  public void startElement(String uri, String localName, String qName, Attributes attributes) {
    endElement(uri, localName, qName);
  }

  @Override
  public void endElement(String uri, String localName, String qName) {
    lines.append(locator.getLineNumber()).append(':').append(locator.getColumnNumber()).append('\n');
  }
}
