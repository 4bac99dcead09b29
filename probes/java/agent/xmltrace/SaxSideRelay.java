package xmltrace;

import org.xml.sax.DTDHandler;
import org.xml.sax.ErrorHandler;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DeclHandler;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.ext.LexicalHandler;

/** Stands before those of the error, lexical, declaration and DTD handlers that the program has set. */
final class SaxSideRelay implements ErrorHandler, LexicalHandler, DeclHandler, DTDHandler {
  static final String LEXICAL = "http://xml.org/sax/properties/lexical-handler";
  static final String DECLARATIONS = "http://xml.org/sax/properties/declaration-handler";

  private final SaxParser parser;
  private final SaxCalls calls;
  private final ErrorHandler errors;
  private final LexicalHandler lexical;
  private final DeclHandler declarations;
  private final DTDHandler dtd;
  private final boolean hearsEntities;
  private final boolean hearsCdata;

  SaxSideRelay(SaxParser parser, SaxCalls calls) throws SAXException {
    this.parser = parser;
    this.calls = calls;
    errors = parser.getErrorHandler();
    lexical = (LexicalHandler) parser.getProperty(LEXICAL);
    declarations = (DeclHandler) parser.getProperty(DECLARATIONS);
    dtd = parser.getDTDHandler();
    hearsEntities = hears("startEntity", String.class) || hears("endEntity", String.class);
    hearsCdata = hears("startCDATA") || hears("endCDATA");
  }

  /** Where text is joined or cut, a callback that the code does not have must not end a run of it. */
  private boolean hears(String callback, Class<?>... parameters) {
    if (Plan.NATURAL_TEXT || lexical == null) return true;
    try {
      return lexical.getClass().getMethod(callback, parameters).getDeclaringClass() != DefaultHandler2.class;
    } catch (NoSuchMethodException | LinkageError unknown) {
      return true;
    }
  }

  void attach() throws SAXException {
    if (errors != null) parser.setErrorHandler(this);
    if (lexical != null) parser.setProperty(LEXICAL, this);
    if (declarations != null) parser.setProperty(DECLARATIONS, this);
    if (dtd != null) parser.setDTDHandler(this);
  }

  void detach() throws SAXException {
    if (parser.getErrorHandler() == this) parser.setErrorHandler(errors);
    if (parser.getProperty(LEXICAL) == this) parser.setProperty(LEXICAL, lexical);
    if (parser.getProperty(DECLARATIONS) == this) parser.setProperty(DECLARATIONS, declarations);
    if (parser.getDTDHandler() == this) parser.setDTDHandler(dtd);
  }

  /** A handler that throws the parser's own exception has not failed itself. */
  private void problem(String event, SAXParseException problem, SaxCalls.Callback callback)
      throws SAXException {
    Json json = calls.begin(event).put("message", problem.getMessage());
    json.put("line", problem.getLineNumber()).put("column", problem.getColumnNumber());
    calls.shown = problem;
    calls.run(callback);
    if (!event.equals("fatalError")) calls.shown = null;
  }

  @Override
  public void warning(SAXParseException problem) throws SAXException {
    problem("warning", problem, () -> errors.warning(problem));
  }

  @Override
  public void error(SAXParseException problem) throws SAXException {
    problem("error", problem, () -> errors.error(problem));
  }

  @Override
  public void fatalError(SAXParseException problem) throws SAXException {
    problem("fatalError", problem, () -> errors.fatalError(problem));
  }

  @Override
  public void startDTD(String name, String publicId, String systemId) throws SAXException {
    calls.call(
        "startDTD",
        () -> lexical.startDTD(name, publicId, systemId),
        "name", name, "publicId", publicId, "systemId", systemId);
  }

  @Override
  public void endDTD() throws SAXException {
    calls.call("endDTD", () -> lexical.endDTD());
  }

  @Override
  public void startEntity(String name) throws SAXException {
    if (hearsEntities) calls.call("startEntity", () -> lexical.startEntity(name), "name", name);
  }

  @Override
  public void endEntity(String name) throws SAXException {
    if (hearsEntities) calls.call("endEntity", () -> lexical.endEntity(name), "name", name);
  }

  @Override
  public void startCDATA() throws SAXException {
    if (hearsCdata) calls.call("startCDATA", () -> lexical.startCDATA());
  }

  @Override
  public void endCDATA() throws SAXException {
    if (hearsCdata) calls.call("endCDATA", () -> lexical.endCDATA());
  }

  @Override
  public void comment(char[] text, int start, int length) throws SAXException {
    calls.call(
        "comment",
        () -> lexical.comment(text, start, length),
        "text", new String(text, start, length));
  }

  @Override
  public void elementDecl(String name, String model) throws SAXException {
    calls.call("elementDecl", () -> declarations.elementDecl(name, model), "name", name, "model", model);
  }

  @Override
  public void attributeDecl(String elementName, String attributeName, String type, String mode, String value)
      throws SAXException {
    calls.call(
        "attributeDecl",
        () -> declarations.attributeDecl(elementName, attributeName, type, mode, value),
        "elementName", elementName, "attributeName", attributeName, "type", type, "mode", mode, "value", value);
  }

  @Override
  public void internalEntityDecl(String name, String value) throws SAXException {
    calls.call(
        "internalEntityDecl",
        () -> declarations.internalEntityDecl(name, value),
        "name", name, "value", value);
  }

  @Override
  public void externalEntityDecl(String name, String publicId, String systemId) throws SAXException {
    calls.call(
        "externalEntityDecl",
        () -> declarations.externalEntityDecl(name, publicId, systemId),
        "name", name, "publicId", publicId, "systemId", systemId);
  }

  @Override
  public void notationDecl(String name, String publicId, String systemId) throws SAXException {
    calls.call(
        "notationDecl",
        () -> dtd.notationDecl(name, publicId, systemId),
        "name", name, "publicId", publicId, "systemId", systemId);
  }

  @Override
  public void unparsedEntityDecl(String name, String publicId, String systemId, String notationName)
      throws SAXException {
    calls.call(
        "unparsedEntityDecl",
        () -> dtd.unparsedEntityDecl(name, publicId, systemId, notationName),
        "name", name, "publicId", publicId, "systemId", systemId, "notationName", notationName);
  }
}
