package xmltrace;

import java.util.BitSet;

/** Which indexes of one tag's attributes the code has asked about. Each method returns its argument. */
final class AttributeReads {
  private final BitSet names = new BitSet();
  private final BitSet values = new BitSet();

  int name(int index) {
    return note(names, index);
  }

  int value(int index) {
    return note(values, index);
  }

  /** Whether it took a value by its index without knowing whose it is. */
  boolean byPosition() {
    values.andNot(names);
    return !values.isEmpty();
  }

  private static int note(BitSet asked, int index) {
    if (index >= 0 && index <= Short.MAX_VALUE) asked.set(index);
    return index;
  }
}
