package xmltrace;

import java.io.InputStream;
import java.io.Reader;

/**
 * A real XmlPull parser after its {@link Diversion}. The methods without the suffix are those of
 * XmlPullParser, which the probe's class loader cannot see.
 */
public interface PullParser {
  void setInput$real(Reader reader) throws Exception;

  void setInput$real(InputStream stream, String encoding) throws Exception;

  int next$real() throws Exception;

  int nextToken$real() throws Exception;

  String getText$real();

  char[] getTextCharacters$real(int[] startAndLength);

  boolean isWhitespace$real() throws Exception;

  String getAttributeName$real(int index);

  String getAttributeValue$real(int index);

  boolean getFeature(String name);

  int getLineNumber();

  int getColumnNumber();

  String getName();

  String getNamespace();

  String getPrefix();

  int getAttributeCount();

  String getAttributeNamespace(int index);

  String getAttributePrefix(int index);

  String getAttributeType(int index);
}
