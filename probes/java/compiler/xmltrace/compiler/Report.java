package xmltrace.compiler;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;

/** What src/handlers/languages/node/java-report.ts reads: records that end in NUL, with tabs between their parts. */
final class Report {
  private final StringBuilder records = new StringBuilder();

  void add(String... parts) {
    records.append(String.join("\t", parts)).append('\0');
  }

  void error(Diagnostic<? extends JavaFileObject> error) throws IOException {
    String message = error.getMessage(Locale.ROOT);
    if (error.getSource() == null || error.getPosition() == Diagnostic.NOPOS) {
      add("refusal", message);
      return;
    }
    // The compiler's own column counts a tab as up to eight.
    int at = (int) error.getPosition();
    int column = at - error.getSource().getCharContent(true).toString().lastIndexOf('\n', at - 1);
    String path = Path.of(error.getSource().toUri()).toString();
    String line = String.valueOf(error.getLineNumber());
    add("error", error.getCode(), path, line, String.valueOf(column), message);
  }

  void writeTo(Path file) throws IOException {
    Files.write(file, records.toString().getBytes(StandardCharsets.UTF_8));
  }
}
