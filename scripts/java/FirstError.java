import java.io.File;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.helpers.DefaultHandler;

/** Prints one line for each file: the message with which the JDK's parser refuses it. */
public final class FirstError {
  public static void main(String[] files) throws Exception {
    SAXParserFactory factory = SAXParserFactory.newInstance();
    factory.setNamespaceAware(true);
    for (String file : files) {
      try {
        factory.newSAXParser().parse(new File(file), new DefaultHandler());
        System.out.println();
      } catch (java.io.UnsupportedEncodingException e) {
        System.out.println(e);
      } catch (Exception e) {
        System.out.println(e.getMessage().trim());
      }
    }
  }
}
