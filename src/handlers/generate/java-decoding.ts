/** How the Java handlers get text from bytes. Left to themselves, both parsers replace what they cannot decode. */

export const DECODING_IMPORTS = [
  'java.io.BufferedInputStream',
  'java.io.IOException',
  'java.io.InputStream',
  'java.io.InputStreamReader',
  'java.io.Reader',
  'java.nio.charset.CharacterCodingException',
  'java.nio.charset.Charset',
  'java.util.regex.Matcher',
  'java.util.regex.Pattern',
];

export const DECODING = String.raw`  /** Reads bytes as text, and stops at any that it would have to guess. A given encoding beats the declared one. */
  private static Reader decode(InputStream bytes, String given) throws IOException {
    InputStream in = new BufferedInputStream(bytes);
    in.mark(1024);
    StringBuilder head = new StringBuilder();
    for (int next; head.length() < 1024 && (next = in.read()) >= 0; ) {
      head.append((char) next);
    }
    in.reset();
    if (head.indexOf("\u00ef\u00bb\u00bf") == 0) {
      in.skip(3);
    }
    String encoding = Charset.forName(encodingOf(head.toString(), given)).name();
    return new InputStreamReader(in, widen(encoding).newDecoder()) {
      @Override
      public int read(char[] text, int start, int length) throws IOException {
        try {
          int count = super.read(text, start, length);
          for (int i = start; i < start + count; i++) {
            text[i] = text[i] < 0x80 ? text[i] : asInBrowsers(text[i], encoding);
          }
          return count;
        } catch (CharacterCodingException cause) {
          throw new IOException("Java cannot read some of these bytes as " + encoding + ".", cause);
        }
      }
    };
  }

  private static String encodingOf(String head, String given) {
    String[][] signatures = {
      {"\u00ef\u00bb\u00bf", "UTF-8"},
      {"\u00ff\u00fe\0\0", "UTF-32LE"}, {"<\0\0\0", "UTF-32LE"},
      {"\0\0", "UTF-32BE"},
      {"\u00ff\u00fe", "UTF-16"}, {"\u00fe\u00ff", "UTF-16"},
      {"<\0", "UTF-16LE"}, {"\0<", "UTF-16BE"},
    };
    for (String[] signature : signatures) {
      if (head.startsWith(signature[0])) {
        return signature[1];
      }
    }
    Matcher declared =
        Pattern.compile("<\\?xml\\s[^>]*?encoding\\s*=\\s*[\"']([\\w.-]+)").matcher(head);
    return given != null ? given : declared.lookingAt() ? declared.group(1) : "UTF-8";
  }

  /** Files with these labels are commonly written in a superset. */
  private static Charset widen(String encoding) {
    String[][] supersets = {
      {"GB2312", "GB18030"}, {"GBK", "GB18030"}, {"Shift_JIS", "windows-31j"},
      {"EUC-JP", "x-eucJP-Open"}, {"EUC-KR", "windows-949"}, {"Big5", "x-MS950-HKSCS"},
    };
    for (String[] pair : supersets) {
      if (pair[0].equals(encoding) && Charset.isSupported(pair[1])) {
        return Charset.forName(pair[1]);
      }
    }
    return Charset.forName(encoding);
  }

  /** Java's tables have other forms of a few Japanese signs, and lack some of Hong Kong's characters. */
  private static char asInBrowsers(char c, String encoding) throws CharacterCodingException {
    if (encoding.equals("Big5") && Character.getType(c) == Character.PRIVATE_USE) {
      throw new CharacterCodingException();
    }
    int sign = encoding.equals("EUC-JP") ? "\u2014\u301c\u2016\u2212\u00a2\u00a3\u00ac\u3052\u00a6".indexOf(c) : -1;
    return sign < 0 ? c : "\u2015\uff5e\u2225\uff0d\uffe0\uffe1\uffe2\uffe2\uffe4".charAt(sign);
  }`;
