import { JAVA, imports, javaLiteral, main, members, pathTracking } from './java';
import { DECODING } from './java-decoding';
import { lines, type Dialect, type HandlerPlan } from './plan';

const TAG = { type: 'XmlPullParser', name: 'parser' };

export const JAVA_PULL: Dialect = {
  ...JAVA,
  readsDtd: false,
  normalizesTabs: false,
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

const TOKENS = `

  /** The DTD declares these values as tokens, which have only single spaces between them. */
  private static String tokens(String value) {
    return value == null ? null : value.replaceAll(" +", " ").replaceAll("^ | $", "");
  }`;

/** kXML2 finds the end of a DOCTYPE by counting brackets outside apostrophes, also in comments. */
function confusesKxml(doctype: string): boolean {
  let depth = 0;
  for (const { 0: mark, index } of doctype.matchAll(/'[^']*'?|[<>]/g)) {
    if (mark === '<') depth++;
    if (mark === '>' && --depth === 0) return index < doctype.length - 1;
  }
  return doctype !== '';
}

const withoutDoctype = (doctype: string): string => String.raw`

  /** kXML2 misreads the quotes and brackets in this DOCTYPE, and would skip it anyway. */
  private static Reader withoutDoctype(Reader in) throws IOException {
    char[] head = new char[${Math.ceil(doctype.length / 2 ** 18) * 2 ** 20}];
    int length = 0;
    for (int count; (count = in.read(head, length, head.length - length)) > 0; ) {
      length += count;
    }
    String rest = new String(head, 0, length)
        .replaceFirst("(?s)<!DOCTYPE.*?\\]\\s*>(?=\\s*<([^!]|!--))", "");
    PushbackReader reader = new PushbackReader(in, head.length);
    reader.unread(rest.toCharArray());
    return reader;
  }`;

export function javaPull(plan: HandlerPlan): string {
  const dropsDoctype = confusesKxml(plan.doctype);
  const own = ['java.io.FileInputStream', ...(dropsDoctype ? ['java.io.PushbackReader'] : [])];
  const text = `decode(in, ${plan.encoding ?? 'null'})`;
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
  `parser.setInput(${dropsDoctype ? `withoutDoctype(${text})` : text});`,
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

${pathTracking(plan, TAG)}${plan.uses('orDefault') ? OR_DEFAULT : ''}${plan.uses('tokens') ? TOKENS : ''}${dropsDoctype ? withoutDoctype(plan.doctype) : ''}

${DECODING}

${main(['try (InputStream in = new FileInputStream(args[0])) {', '  handler.parse(in);', '}'])}
}
`;
}
