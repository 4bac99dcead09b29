import { JAVA, imports, javaLiteral, main, members, pathTracking } from './java';
import { lines, type Dialect, type Plan } from './plan';

const TAG = { type: 'XmlPullParser', name: 'parser' };

export const JAVA_PULL: Dialect = {
  ...JAVA,
  readsDtd: false,
  attribute({ uri, localName }, fallback) {
    const value = `parser.getAttributeValue(${javaLiteral(uri)}, ${javaLiteral(localName)})`;
    return fallback === undefined ? value : `orDefault(${value}, ${javaLiteral(fallback)})`;
  },
};

const OR_DEFAULT = `

  /** XmlPull skips the DTD, so its defaults are given here. */
  private static String orDefault(String value, String fallback) {
    return value != null ? value : fallback;
  }`;

export function javaPull(plan: Plan): string {
  const own = ['java.io.FileInputStream', 'java.io.IOException', 'java.io.InputStream'];
  const xmlPull = ['XmlPullParser', 'XmlPullParserException', 'XmlPullParserFactory'].map(
    (name) => `org.xmlpull.v1.${name}`,
  );
  return `${imports(plan, ...own, ...xmlPull)}

/**
 * Reads {@link ${plan.type}} records with XmlPull, which is part of Android.
 * Elsewhere, run it with: java -cp kxml2.jar Handler.java FILE
 */
public final class Handler {
${members(plan, TAG)}

  public void parse(InputStream in) throws XmlPullParserException, IOException {
${lines(
  4,
  'XmlPullParser parser = XmlPullParserFactory.newInstance().newPullParser();',
  `parser.setFeature(XmlPullParser.FEATURE_PROCESS_NAMESPACES, ${plan.namespaces});`,
  '// FEATURE_PROCESS_DOCDECL stays off, so no external entity is ever read.',
  'parser.setInput(in, null);',
  plan.entities.map(([name, text]) => `parser.defineEntityReplacementText(${name}, ${text});`),
)}

    while (parser.next() != XmlPullParser.END_DOCUMENT) {
      switch (parser.getEventType()) {
        case XmlPullParser.START_TAG:
          enter(parser.getNamespace(), parser.getName(), parser);
          break;
        case XmlPullParser.END_TAG:
          leave();
          break;
        default:
          if (current != null) {
            buffer.append(parser.getText());
          }
      }
    }
    if (!open.isEmpty()) {
      throw new XmlPullParserException("The document ends inside " + open.peek().path);
    }
  }

${pathTracking(plan, TAG)}${plan.uses('orDefault') ? OR_DEFAULT : ''}

${main(['try (InputStream in = new FileInputStream(args[0])) {', '  handler.parse(in);', '}'])}
}
`;
}
