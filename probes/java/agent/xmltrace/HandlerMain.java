package xmltrace;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.ContentHandler;
import org.xml.sax.DTDHandler;
import org.xml.sax.EntityResolver;
import org.xml.sax.ErrorHandler;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DeclHandler;
import org.xml.sax.ext.LexicalHandler;

/** The program around a handler class that has none. Its argument is the name of the class. */
public final class HandlerMain {
  private HandlerMain() {}

  public static void main(String[] arguments) throws Throwable {
    ContentHandler handler = create(arguments[0]);
    SAXParserFactory factory = SAXParserFactory.newInstance();
    factory.setNamespaceAware(Plan.NAMESPACES);
    // This parse is ours, so a document must not make it fetch anything.
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
    factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
    XMLReader reader = factory.newSAXParser().getXMLReader();
    reader.setContentHandler(handler);
    if (handler instanceof ErrorHandler) reader.setErrorHandler((ErrorHandler) handler);
    if (handler instanceof DTDHandler) reader.setDTDHandler((DTDHandler) handler);
    if (handler instanceof EntityResolver) reader.setEntityResolver((EntityResolver) handler);
    if (handler instanceof LexicalHandler) reader.setProperty(SaxSideRelay.LEXICAL, handler);
    if (handler instanceof DeclHandler) reader.setProperty(SaxSideRelay.DECLARATIONS, handler);
    reader.parse(Plan.DOCUMENT.toUri().toString());
  }

  private static ContentHandler create(String name) throws Throwable {
    Class<?> type = Class.forName(name, true, ClassLoader.getSystemClassLoader());
    Constructor<?> constructor = type.getDeclaredConstructor();
    constructor.setAccessible(true);
    try {
      return (ContentHandler) constructor.newInstance();
    } catch (InvocationTargetException wrapped) {
      throw wrapped.getCause();
    }
  }
}
