package xmltrace;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Writes JSON as ASCII, so that even half a surrogate pair survives. */
final class Json {
  private static final int LONGEST_ESCAPE = 6;

  private byte[] bytes = new byte[1024];
  private int size;
  private boolean afterValue;

  int size() {
    return size;
  }

  void clear() {
    size = 0;
    afterValue = false;
  }

  void writeTo(OutputStream stream) throws IOException {
    stream.write(bytes, 0, size);
  }

  Json open(char bracket) {
    separate();
    return add(bracket);
  }

  Json close(char bracket) {
    afterValue = true;
    return add(bracket);
  }

  Json name(String name) {
    string(name);
    afterValue = false;
    return add(':');
  }

  Json put(String name, Object value) {
    return name(name).value(value);
  }

  /** Takes null, a string, a boolean, a finite number, or a class, which is its name in a list. */
  Json value(Object value) {
    if (value instanceof String) return string((String) value);
    if (value instanceof Class) return open('[').string(Members.nameOf((Class<?>) value)).close(']');
    separate();
    for (char each : String.valueOf(value).toCharArray()) add(each);
    afterValue = true;
    return this;
  }

  /** Adds what another has written as a member, between the two {@code brackets}, if there is any. */
  void putAll(String name, String brackets, Json content) {
    if (content.size == 0) return;
    name(name).open(brackets.charAt(0)).reserve(content.size);
    System.arraycopy(content.bytes, 0, bytes, size, content.size);
    size += content.size;
    close(brackets.charAt(1));
  }

  private Json string(String text) {
    separate();
    reserve(text.length() * LONGEST_ESCAPE + 2);
    bytes[size++] = '"';
    for (int at = 0; at < text.length(); at++) {
      char each = text.charAt(at);
      if (each >= ' ' && each <= '~' && each != '"' && each != '\\') bytes[size++] = (byte) each;
      else escape(each);
    }
    return close('"');
  }

  private void escape(char each) {
    bytes[size++] = '\\';
    if (each == '\n') bytes[size++] = 'n';
    else if (each == '"' || each == '\\') bytes[size++] = (byte) each;
    else {
      bytes[size++] = 'u';
      for (int shift = 12; shift >= 0; shift -= 4) bytes[size++] = (byte) Character.forDigit(each >> shift & 15, 16);
    }
  }

  private void separate() {
    if (afterValue) add(',');
    afterValue = false;
  }

  private Json add(char ascii) {
    reserve(1);
    bytes[size++] = (byte) ascii;
    return this;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * size));
  }
}
