package android.text;

import java.util.Arrays;
import java.util.StringJoiner;

/** A stand-in for those methods of Android's TextUtils that handlers commonly use. */
public final class TextUtils {
  private TextUtils() {}

  public static boolean isEmpty(CharSequence text) {
    return text == null || text.length() == 0;
  }

  public static boolean equals(CharSequence one, CharSequence other) {
    return one == null || other == null ? one == other : one.toString().contentEquals(other);
  }

  public static boolean isDigitsOnly(CharSequence text) {
    return text.codePoints().allMatch(Character::isDigit);
  }

  public static String join(CharSequence delimiter, Object[] items) {
    return join(delimiter, Arrays.asList(items));
  }

  public static String join(CharSequence delimiter, Iterable<?> items) {
    StringJoiner joined = new StringJoiner(delimiter);
    for (Object item : items) joined.add(String.valueOf(item));
    return joined.toString();
  }
}
