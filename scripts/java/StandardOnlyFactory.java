import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Parser;
import org.xml.sax.SAXException;
import org.xml.sax.SAXNotRecognizedException;
import org.xml.sax.SAXNotSupportedException;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.XMLFilterImpl;

/** The JDK's parser behind a factory that, like Android's, knows only SAX's own features and properties. */
public final class StandardOnlyFactory extends SAXParserFactory {
  private static String standard(String name) throws SAXNotRecognizedException {
    if (!name.startsWith("http://xml.org/sax/")) throw new SAXNotRecognizedException(name);
    return name;
  }

  @Override
  public void setFeature(String name, boolean value) throws SAXNotRecognizedException {
    standard(name);
  }

  @Override
  public boolean getFeature(String name) throws SAXNotRecognizedException {
    standard(name);
    return false;
  }

  @Override
  @SuppressWarnings("deprecation")
  public SAXParser newSAXParser() throws ParserConfigurationException, SAXException {
    SAXParserFactory jdk =
        newInstance("com.sun.org.apache.xerces.internal.jaxp.SAXParserFactoryImpl", null);
    jdk.setNamespaceAware(isNamespaceAware());
    XMLReader reader = new XMLFilterImpl(jdk.newSAXParser().getXMLReader()) {
      @Override
      public void setFeature(String name, boolean value)
          throws SAXNotRecognizedException, SAXNotSupportedException {
        super.setFeature(standard(name), value);
      }

      @Override
      public void setProperty(String name, Object value)
          throws SAXNotRecognizedException, SAXNotSupportedException {
        super.setProperty(standard(name), value);
      }
    };
    return new SAXParser() {
      public XMLReader getXMLReader() { return reader; }
      public Parser getParser() { throw new UnsupportedOperationException(); }
      public boolean isNamespaceAware() { return jdk.isNamespaceAware(); }
      public boolean isValidating() { return false; }
      public void setProperty(String name, Object value) throws SAXNotRecognizedException { standard(name); }
      public Object getProperty(String name) throws SAXNotRecognizedException { standard(name); return null; }
    };
  }
}
