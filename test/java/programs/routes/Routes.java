package routes;

import java.io.*;
import java.nio.file.*;
import java.util.*;
import javax.xml.parsers.*;
import org.kxml2.io.KXmlParser;
import org.xml.sax.*;
import org.xml.sax.helpers.*;
import org.xmlpull.v1.*;

/** Parses another document and then the given one, by the route that route.txt names. */
public class Routes {
  static int total;
  String last;

  public static void main(String[] args) throws Exception {
    String route = Files.readString(Path.of("route.txt"));
    new Routes().parse(route, new File("other.xml"));
    System.out.println("between");
    new Routes().parse(route, new File(args[0]));
  }

  @SuppressWarnings("deprecation")
  void parse(String route, File file) throws Exception {
    List<String> seen = new ArrayList<>();
    DefaultHandler handler =
        new DefaultHandler() {
          @Override
          public void startElement(String uri, String localName, String qName, Attributes attributes) {
            seen.add(last = qName);
            System.out.println(qName);
            if (route.equals("throws") && qName.equals("b")) throw new IllegalStateException("no b");
            if (route.equals("prints") && qName.equals("b")) new Exception("caught").printStackTrace();
            if (route.equals("exits") && qName.equals("b")) System.exit(3);
          }
        };
    SAXParser parser = SAXParserFactory.newInstance().newSAXParser();
    XMLReader reader = XMLReaderFactory.createXMLReader();
    reader.setContentHandler(handler);
    switch (route) {
      case "default": SAXParserFactory.newDefaultInstance().newSAXParser().parse(file, handler); break;
      case "stream": parser.parse(new FileInputStream(file), handler); break;
      case "uri": reader.parse(file.toURI().toString()); break;
      case "path": reader.parse(file.getName()); break;
      case "reader": reader.parse(new InputSource(new FileReader(file))); break;
      case "android": android.util.Xml.parse(String.join("\n", Files.readAllLines(file.toPath())), handler); break;
      case "handover": handOver(reader, handler, file); break;
      case "factory": pull(XmlPullParserFactory.newInstance().newPullParser(), file); break;
      case "android pull": pull(android.util.Xml.newPullParser(), file); break;
      case "kxml": pull(new KXmlParser(), file); break;
      case "tokens": tokens(new KXmlParser(), file); break;
      default: parser.parse(file, handler);
    }
  }

  static void handOver(XMLReader reader, DefaultHandler next, File file) throws Exception {
    reader.setContentHandler(
        new DefaultHandler() {
          @Override
          public void startElement(String uri, String localName, String qName, Attributes attributes) {
            if (reader.getContentHandler() == this) System.out.println(qName);
            reader.setContentHandler(next);
          }
        });
    reader.parse(file.getPath());
  }

  static void pull(XmlPullParser parser, File file) throws Exception {
    parser.setInput(new FileInputStream(file), null);
    parser.nextTag();
    while (parser.nextTag() == XmlPullParser.START_TAG) {
      System.out.print(parser.getAttributeValue(0));
      total += Integer.parseInt(parser.nextText());
    }
  }

  static void tokens(XmlPullParser parser, File file) throws Exception {
    parser.setInput(new FileReader(file));
    for (int type; (type = parser.nextToken()) != XmlPullParser.END_DOCUMENT; ) {
      if (type == XmlPullParser.TEXT) System.out.println(parser.getText());
    }
  }
}
