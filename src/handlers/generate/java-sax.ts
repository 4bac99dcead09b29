import { JAVA, imports, javaLiteral, main, members, pathTracking } from './java';
import type { Dialect, Plan } from './plan';

const TAG = { type: 'Attributes', name: 'attributes' };

export const JAVA_SAX: Dialect = {
  ...JAVA,
  readsDtd: true,
  attribute: ({ uri, localName }) =>
    `attributes.getValue(${uri ? `${javaLiteral(uri)}, ` : ''}${javaLiteral(localName)})`,
};

export function javaSax(plan: Plan): string {
  return `${imports(plan, 'java.io.File', 'javax.xml.XMLConstants', 'javax.xml.parsers.SAXParserFactory', 'org.xml.sax.Attributes', 'org.xml.sax.helpers.DefaultHandler')}

/** Reads {@link ${plan.type}} records with SAX. Run it with: java Handler.java FILE */
public final class Handler extends DefaultHandler {
${members(plan, TAG)}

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

${pathTracking(plan, TAG)}

${main([
  'SAXParserFactory factory = SAXParserFactory.newInstance();',
  `factory.setNamespaceAware(${plan.namespaces});`,
  '// A document must not be able to make this program read other files or the network.',
  'factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);',
  'factory.setFeature("http://xml.org/sax/features/external-general-entities", false);',
  'factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);',
  'factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);',
  'factory.newSAXParser().parse(new File(args[0]), handler);',
])}
}
`;
}
