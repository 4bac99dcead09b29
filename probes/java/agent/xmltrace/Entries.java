package xmltrace;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;

/** Reads arrays, and the collections that {@link Shape} has found safe. */
final class Entries {
  private Entries() {}

  /** The last {@code count} entries in order, or none if they cannot be had without passing all others. */
  static Object[] last(Object sequence, int count) {
    Object[] entries = new Object[count];
    if (!(sequence instanceof Collection)) {
      int from = Array.getLength(sequence) - count;
      for (int index = 0; index < count; index++) entries[index] = Array.get(sequence, from + index);
    } else if (sequence instanceof RandomAccess && sequence instanceof List) {
      List<?> list = (List<?>) sequence;
      for (int index = 0; index < count; index++) entries[index] = list.get(list.size() - count + index);
    } else if (sequence instanceof Deque) {
      Iterator<?> backwards = ((Deque<?>) sequence).descendingIterator();
      for (int index = count - 1; index >= 0; index--) entries[index] = backwards.next();
    } else {
      Collection<?> collection = (Collection<?>) sequence;
      return count == collection.size() ? collection.toArray() : new Object[0];
    }
    return entries;
  }

  static Object keyOf(Object entry, boolean isMap) {
    return isMap ? ((Map.Entry<?, ?>) entry).getKey() : entry;
  }

  /** What stands between the brackets of a path. A key that is no plain value goes by its position. */
  static String label(Object key, int position) {
    if (key == null) return "null";
    if (!Values.isFixed(key.getClass())) return "#" + position;
    String text = String.valueOf(Values.show(key, Integer.MAX_VALUE));
    if (key instanceof Number || key instanceof Boolean || key instanceof Enum) return text;
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
