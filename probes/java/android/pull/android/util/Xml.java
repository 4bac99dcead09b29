package android.util;

import org.kxml2.io.KXmlParser;
import org.kxml2.io.KXmlSerializer;
import org.xmlpull.v1.XmlPullParser;
import org.xmlpull.v1.XmlPullParserException;
import org.xmlpull.v1.XmlSerializer;

/** The stand-in for Android's Xml where kXML2 is on the class path. */
public final class Xml extends SaxXml {
  private Xml() {}

  /** As on Android, it has namespaces on. */
  public static XmlPullParser newPullParser() {
    XmlPullParser parser = new KXmlParser();
    try {
      parser.setFeature(XmlPullParser.FEATURE_PROCESS_NAMESPACES, true);
    } catch (XmlPullParserException impossible) {
      throw new AssertionError(impossible);
    }
    return parser;
  }

  public static XmlSerializer newSerializer() {
    return new KXmlSerializer();
  }
}
