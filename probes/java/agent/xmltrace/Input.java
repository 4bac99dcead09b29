package xmltrace;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A parser's input, and whether it is the document. It is read only until it differs, and what was
 * read is put back. Carriage returns and final white space do not count, because programs often
 * read a file line by line.
 */
final class Input<T> {
  private static final int CHUNK = 8192;

  /** To be used in place of the original. */
  final T whole;

  final boolean isDocument;

  private Input(T whole, boolean isDocument) {
    this.whole = whole;
    this.isDocument = isDocument;
  }

  static Input<InputStream> of(InputStream stream) throws IOException {
    Comparison comparison = new Comparison(bytesOf(Plan.DOCUMENT), bytesOf(Plan.DOCUMENT_TEXT));
    byte[] chunk = new byte[CHUNK];
    for (int count; comparison.isPossible() && (count = stream.read(chunk)) >= 0; ) {
      comparison.add(new String(chunk, 0, count, StandardCharsets.ISO_8859_1));
    }
    byte[] read = comparison.read.toString().getBytes(StandardCharsets.ISO_8859_1);
    PushbackInputStream whole = new PushbackInputStream(stream, read.length + 1);
    whole.unread(read);
    return new Input<>(whole, comparison.isEqual());
  }

  static Input<Reader> of(Reader reader) throws IOException {
    String text = new String(Files.readAllBytes(Plan.DOCUMENT_TEXT), StandardCharsets.UTF_8);
    // The last is what a FileReader gives, even where its charset is the wrong one.
    Comparison comparison =
        new Comparison(text, "\uFEFF" + text, new String(Files.readAllBytes(Plan.DOCUMENT)));
    char[] chunk = new char[CHUNK];
    for (int count; comparison.isPossible() && (count = reader.read(chunk)) >= 0; ) {
      comparison.add(new String(chunk, 0, count));
    }
    PushbackReader whole = new PushbackReader(reader, comparison.read.length() + 1);
    whole.unread(comparison.read.toString().toCharArray());
    return new Input<>(whole, comparison.isEqual());
  }

  /** Whether a path or URI names the document, or a copy on this machine such as a build's resource. */
  static boolean namesDocument(String systemId) {
    try {
      if (systemId.startsWith("jar:file:")) {
        try (InputStream entry = new URI(systemId).toURL().openStream()) {
          return of(entry).isDocument;
        }
      }
      Path file = pathOf(systemId);
      if (!Files.isRegularFile(file)) return false;
      if (Files.isSameFile(file, Plan.DOCUMENT)) return true;
      try (InputStream copy = Files.newInputStream(file)) {
        return of(copy).isDocument;
      }
    } catch (IOException | URISyntaxException | IllegalArgumentException unreadable) {
      return false; // The parser will say what is wrong with it.
    }
  }

  private static Path pathOf(String systemId) throws URISyntaxException {
    if (!systemId.startsWith("file:")) return Path.of(systemId);
    URI uri = new URI(systemId.replace(" ", "%20").replace('\\', '/'));
    if (uri.isOpaque()) return Path.of(uri.getSchemeSpecificPart());
    return new File(uri.getPath()).toPath();
  }

  /** One character for each byte. */
  private static String bytesOf(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1);
  }

  /** Compares text, as it arrives, with each form that the document may have. */
  private static final class Comparison {
    final StringBuilder read = new StringBuilder();
    private final List<String> forms = new ArrayList<>();
    private int compared;

    Comparison(String... texts) {
      for (String text : texts) forms.add(text.replace("\r", "").stripTrailing());
    }

    void add(String chunk) {
      read.append(chunk);
      String text = chunk.replace("\r", "");
      for (int index = forms.size() - 1; index >= 0; index--) {
        if (!continues(forms.get(index), text)) forms.remove(index);
      }
      compared += text.length();
    }

    private boolean continues(String form, String text) {
      int shared = Math.max(0, Math.min(text.length(), form.length() - compared));
      return (shared == 0 || form.regionMatches(compared, text, 0, shared))
          && text.substring(shared).isBlank();
    }

    boolean isPossible() {
      return !forms.isEmpty();
    }

    boolean isEqual() {
      for (String form : forms) {
        if (compared >= form.length()) return true;
      }
      return false;
    }
  }
}
