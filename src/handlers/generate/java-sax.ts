import { JAVA, imports, javaLiteral, main, members, pathTracking } from './java';
import { DECODING } from './java-decoding';
import type { Dialect, HandlerPlan } from './plan';

const TAG = { type: 'Attributes', name: 'attributes' };

export const JAVA_SAX: Dialect = {
  ...JAVA,
  readsDtd: true,
  normalizesTabs: true,
  attribute: ({ uri, localName }) =>
    `attributes.getValue(${uri ? `${javaLiteral(uri)}, ` : ''}${javaLiteral(localName)})`,
};

const IMPORTS = [
  'java.io.File',
  'java.io.FileInputStream',
  'javax.xml.XMLConstants',
  'javax.xml.parsers.ParserConfigurationException',
  'javax.xml.parsers.SAXParserFactory',
  'org.xml.sax.Attributes',
  'org.xml.sax.InputSource',
  'org.xml.sax.SAXException',
  'org.xml.sax.XMLReader',
  'org.xml.sax.helpers.DefaultHandler',
];

const NO_ENTITIES = `  /** A document must not be able to make this program read other files or the network. */
  @Override
  public InputSource resolveEntity(String publicId, String systemId) {
    return new InputSource(new StringReader(""));
  }`;

const LOCAL_ENTITIES = `  /** A document can make this program read any local file, but not the network. */
  @Override
  public InputSource resolveEntity(String publicId, String systemId) throws SAXException, IOException {
    URI uri = URI.create(systemId.replace(" ", "%20"));
    if (!"file".equals(uri.getScheme()) || uri.getAuthority() != null || uri.getPath().startsWith("//")) {
      throw new SAXException("Only local files are read, and not " + systemId);
    }
    InputSource source = new InputSource(decode(new FileInputStream(new File(uri)), null));
    source.setSystemId(systemId);
    return source;
  }`;

const parse = ({ namespaces, readsExternal, encoding }: HandlerPlan): string =>
  `  /** Reads a document. {@code systemId} is its URL, or null. */
  public void parse(InputStream in, String systemId)
      throws IOException, ParserConfigurationException, SAXException {
    SAXParserFactory factory = SAXParserFactory.newInstance();
    factory.setNamespaceAware(${namespaces});
    XMLReader reader = factory.newSAXParser().getXMLReader();
    setIfKnown(reader, XMLConstants.FEATURE_SECURE_PROCESSING, true);
    setIfKnown(reader, "http://xml.org/sax/features/external-general-entities", ${readsExternal});
    setIfKnown(reader, "http://xml.org/sax/features/external-parameter-entities", ${readsExternal});
    setIfKnown(reader, "http://apache.org/xml/features/nonvalidating/load-external-dtd", ${readsExternal});
    // The defaults of recent JDKs refuse ordinary files: even &lt; counts as an entity.
    // These limits still stop a document that expands without end.
    limit(reader, "totalEntitySizeLimit", 50_000_000);
    limit(reader, "maxGeneralEntitySizeLimit", 50_000_000);
    limit(reader, "maxParameterEntitySizeLimit", 1_000_000);
    limit(reader, "entityExpansionLimit", 3_000_000);
    limit(reader, "entityReplacementLimit", 3_000_000);
    limit(reader, "elementAttributeLimit", 10_000);
    limit(reader, "maxElementDepth", 10_000);
    reader.setContentHandler(this);
    reader.setEntityResolver(this);
    reader.setErrorHandler(this);
    InputSource source = new InputSource(decode(in, ${encoding ?? 'null'}));
    source.setSystemId(systemId);
    reader.parse(source);
  }

  private static void setIfKnown(XMLReader reader, String feature, boolean value) {
    try {
      reader.setFeature(feature, value);
    } catch (SAXException unknown) {
      // Android knows only the standard features. resolveEntity holds without the others.
    }
  }

  private static void limit(XMLReader reader, String name, int most) {
    try {
      reader.setProperty("http://www.oracle.com/xml/jaxp/properties/" + name, String.valueOf(most));
    } catch (SAXException unknown) {
      // Only the JDK's parser has these limits.
    }
  }`;

export function javaSax(plan: HandlerPlan): string {
  return `${imports(plan, ...IMPORTS, plan.readsExternal ? 'java.net.URI' : 'java.io.StringReader')}

/** Reads {@link ${plan.type}} records with SAX. Run it with: java Handler.java FILE */
public final class Handler extends DefaultHandler {
${members(plan, TAG)}

${parse(plan)}

${plan.readsExternal ? LOCAL_ENTITIES : NO_ENTITIES}

  @Override
  public void startElement(String uri, String localName, String qName, Attributes attributes) {
    enter(uri, ${plan.namespaces ? 'localName' : 'qName'}, attributes);
  }

  @Override
  public void endElement(String uri, String localName, String qName) {
    leave();
  }

  @Override
  public void characters(char[] text, int start, int length) {
    if (current != null) {
      buffer.append(text, start, length);
    }
  }

  @Override
  public void ignorableWhitespace(char[] text, int start, int length) {
    characters(text, start, length);
  }

  @Override
  public void skippedEntity(String name) throws SAXException {
    if (!name.startsWith("%") && !name.startsWith("[")) {
      throw new SAXException("&" + name + "; needs a DTD or entity that was not read, so its text would be lost.");
    }
  }

${pathTracking(plan, TAG)}

${DECODING}

${main([
  'File file = new File(args[0]);',
  'try (InputStream in = new FileInputStream(file)) {',
  '  handler.parse(in, file.toURI().toString());',
  '}',
])}
}
`;
}
