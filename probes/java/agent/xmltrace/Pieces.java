package xmltrace;

import java.util.List;

/** Cuts text where a parser may, and where it hurts a careless handler most. */
final class Pieces {
  private Pieces() {}

  /**
   * White space between words becomes a piece of its own, for code that trims or skips pieces.
   * A single word is cut in the middle. Only a single character stays whole.
   */
  static List<String> of(String text) {
    int from = text.length() - text.stripLeading().length();
    int to = text.stripTrailing().length();
    for (int at = to - 1; at > from; at--) {
      if (Character.isWhitespace(text.charAt(at))) {
        return List.of(text.substring(0, at), text.substring(at, at + 1), text.substring(at + 1));
      }
    }
    boolean hasWord = from < to && text.codePointCount(from, to) > 1;
    return hasWord ? halves(text, from, to) : halves(text, 0, text.length());
  }

  private static List<String> halves(String text, int from, int to) {
    int middle = text.offsetByCodePoints(from, text.codePointCount(from, to) / 2);
    return middle == 0 ? List.of(text) : List.of(text.substring(0, middle), text.substring(middle));
  }
}
