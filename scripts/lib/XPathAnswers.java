import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.xml.sax.InputSource;

/** Reads a document from the first line, and prints the string value of the expression on each other line. */
public class XPathAnswers {
  public static void main(String[] args) throws Exception {
    var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    var factory = DocumentBuilderFactory.newInstance();
    factory.setNamespaceAware(true);
    var document = factory.newDocumentBuilder().parse(new InputSource(new StringReader(in.readLine())));
    var xpath = XPathFactory.newInstance().newXPath();
    for (String line; (line = in.readLine()) != null; ) {
      try {
        System.out.println(xpath.evaluate(line, document));
      } catch (Exception error) {
        System.out.println("refused");
      }
    }
  }
}
