package xmltrace;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import org.xml.sax.ContentHandler;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** What a SAX parser's diverted methods call. */
public final class SaxHooks {
  private SaxHooks() {}

  public static void parse(SaxParser parser, InputSource given) throws IOException, SAXException {
    if (given == null || !Recording.isWanted()) {
      run(parser, false, given, () -> parser.parse$real(given));
      return;
    }
    InputSource source = new InputSource(given.getSystemId());
    source.setPublicId(given.getPublicId());
    source.setEncoding(given.getEncoding());
    run(parser, copyInput(given, source), source, () -> parser.parse$real(source));
  }

  public static void parse(SaxParser parser, String systemId) throws IOException, SAXException {
    boolean isDocument = systemId != null && Recording.isWanted() && Input.namesDocument(systemId);
    run(parser, isDocument, new InputSource(systemId), () -> parser.parse$real(systemId));
  }

  /** Handlers may hand over to one another in the middle of a parse. */
  public static void setContentHandler(SaxParser parser, ContentHandler handler) {
    ContentHandler present = parser.getContentHandler$real();
    if (present instanceof SaxRelay) ((SaxRelay) present).handOver(handler);
    else parser.setContentHandler$real(handler);
  }

  public static ContentHandler getContentHandler(SaxParser parser) {
    ContentHandler present = parser.getContentHandler$real();
    return present instanceof SaxRelay ? ((SaxRelay) present).content() : present;
  }

  /** Returns whether the input is the document. */
  private static boolean copyInput(InputSource from, InputSource to) throws IOException {
    if (from.getCharacterStream() != null) {
      Input<Reader> input = Input.of(from.getCharacterStream());
      to.setCharacterStream(input.whole);
      return input.isDocument;
    }
    if (from.getByteStream() != null) {
      Input<InputStream> input = Input.of(from.getByteStream());
      to.setByteStream(input.whole);
      return input.isDocument;
    }
    return from.getSystemId() != null && Input.namesDocument(from.getSystemId());
  }

  private interface Parse {
    void run() throws IOException, SAXException;
  }

  private static void run(SaxParser parser, boolean isDocument, InputSource source, Parse parse)
      throws IOException, SAXException {
    try {
      Recording recording = isDocument ? Recording.claim() : null;
      if (recording == null) parse.run();
      else trace(parser, recording, source, parse);
    } catch (IOException | SAXException | RuntimeException | Error thrown) {
      Stacks.clean(thrown);
      throw thrown;
    }
  }

  private static void trace(SaxParser parser, Recording recording, InputSource source, Parse parse)
      throws IOException, SAXException {
    Reader substitute = Plan.substitute();
    SaxRelay relay = new SaxRelay(parser, recording);
    relay.attach();
    try {
      if (substitute == null) parse.run();
      else {
        source.setByteStream(null);
        source.setCharacterStream(substitute);
        parser.parse$real(source);
      }
    } catch (IOException | SAXException failure) {
      relay.stoppedBy(failure);
      throw failure;
    } finally {
      recording.end();
      relay.detach();
    }
  }
}
