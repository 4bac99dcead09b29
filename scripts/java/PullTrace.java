import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.PrintStream;
import java.util.Base64;
import org.kxml2.io.KXmlParser;
import org.xmlpull.v1.XmlPullParser;

/** Prints what kXML2's next() returns: type, depth, name, namespace, and the text in Base64. */
public final class PullTrace {
  public static void main(String[] args) throws Exception {
    XmlPullParser parser = new KXmlParser();
    parser.setFeature(XmlPullParser.FEATURE_PROCESS_NAMESPACES, true);
    parser.setInput(new FileInputStream(args[0]), null);
    try (PrintStream out = new PrintStream(new BufferedOutputStream(System.out), false, "UTF-8")) {
      while (parser.next() != XmlPullParser.END_DOCUMENT) {
        String type = XmlPullParser.TYPES[parser.getEventType()];
        String rest = type.equals("TEXT")
            ? Base64.getEncoder().encodeToString(parser.getText().getBytes("UTF-8"))
            : parser.getName() + " " + parser.getNamespace();
        out.println(type + " " + parser.getDepth() + " " + rest);
      }
    }
  }
}
