package android.util;

/** The stand-in for Android's Xml where kXML2 is not on the class path. */
public final class Xml extends SaxXml {
  private Xml() {}
}
