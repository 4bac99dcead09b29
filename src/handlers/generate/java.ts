/** The parts that the two Java handlers share. They keep to Java 8, which Android accepts. */
import { hex } from '../../parser/text';
import { DECODING_IMPORTS } from './java-decoding';
import { lines, type Dialect, type HandlerPlan, type Rule } from './plan';
import type { Abilities } from './refusals';
import { JAVA_SPACING, markOf } from './spacing';

const ESCAPES: Partial<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

/** Java reads `\u` escapes before anything else, so quotes, backslashes and line ends must not be one. */
export function javaLiteral(text: string): string {
  return `"${text.replace(/[^ -~]|["\\]/g, (character) => ESCAPES[character] ?? `\\u${hex(character.charCodeAt(0), 4)}`)}"`;
}

export const JAVA: Omit<Dialect, 'attribute' | keyof Abilities> = {
  asciiOnly: true,
  // prettier-ignore
  usedTypes: [
    'ArrayDeque', 'ArrayList', 'Attributes', 'BufferedInputStream', 'Character',
    'CharacterCodingException', 'Charset', 'Consumer', 'DefaultHandler', 'Deque', 'Exception',
    'File', 'FileInputStream', 'Handler', 'HashMap', 'IOException', 'InputSource', 'InputStream',
    'InputStreamReader', 'LinkedHashMap', 'List', 'Map', 'Matcher', 'Object', 'OpenElement',
    'Override', 'ParserConfigurationException', 'Pattern', 'PrintStream', 'PushbackReader',
    'Reader', 'SAXException', 'SAXParser', 'SAXParserFactory', 'String', 'StringBuilder',
    'StringJoiner', 'StringReader', 'System', 'URI', 'XMLConstants', 'XMLReader', 'XmlPullParser',
    'XmlPullParserException', 'XmlPullParserFactory',
  ],
  literal: javaLiteral,
  emptyList: 'new ArrayList<>()',
  append: (list, value) => `${list}.add(${value})`,
  newRecord: (type) => [`current = new ${type}()`],
};

export function imports({ fields }: HandlerPlan, ...own: string[]): string {
  const util = [
    'ArrayDeque',
    'Deque',
    'HashMap',
    'LinkedHashMap',
    'List',
    'Map',
    'StringJoiner',
    'function.Consumer',
  ];
  if (fields.some(({ repeats }) => repeats.length > 0)) util.push('ArrayList');
  const names = [
    ...own,
    ...DECODING_IMPORTS,
    'java.io.PrintStream',
    ...util.map((name) => `java.util.${name}`),
  ];
  return lines(
    0,
    names.sort().map((name) => `import ${name};`),
  );
}

function rule(table: string, parameter: string, { path, statements }: Rule): string {
  const head = `${table}.put(${path}, ${parameter} ->`;
  if (statements.length === 1) return `${head} ${statements[0]});`;
  return lines(
    0,
    `${head} {`,
    lines(
      2,
      statements.map((statement) => `${statement};`),
    ),
    '});',
  );
}

/** The record type, the state and the constructor with its tables. `tag` is what a start handler gets. */
export function members(plan: HandlerPlan, tag: { type: string; name: string }): string {
  const { type, fields, prefixes, spacesWords } = plan;
  return `  /** One record. A missing field is null. A list has one entry for each repeated element. */
  public static final class ${type} {
${lines(
  4,
  fields.map(({ identifier, repeats: { length } }) =>
    length > 0
      ? `public final ${'List<'.repeat(length)}String${'>'.repeat(length)} ${identifier} = new ArrayList<>();`
      : `public String ${identifier};`,
  ),
)}

    Map<String, Object> toMap() {
      Map<String, Object> map = new LinkedHashMap<>();
${lines(
  6,
  fields.map(
    ({ name, identifier }) =>
      `map.put(${javaLiteral(name)}, ${identifier === 'map' ? 'this.' : ''}${identifier});`,
  ),
)}
      return map;
    }
  }

  private static final class OpenElement {
${lines(
  4,
  'final String path;',
  spacesWords && 'final String name;',
  'final int textStart;',
  '',
  `OpenElement(String path, ${spacesWords ? 'String name, ' : ''}int textStart) {`,
  '  this.path = path;',
  spacesWords && '  this.name = name;',
  '  this.textStart = textStart;',
  '}',
)}
  }

${lines(
  2,
  `private static final String RECORD = ${plan.recordPath};`,
  '',
  prefixes.length > 0 && [
    '/** The prefixes that the paths below use. A document may use any others. */',
    'private static final Map<String, String> PREFIXES = new HashMap<>();',
    '',
    'static {',
    ...prefixes.map(([uri, prefix]) => `  PREFIXES.put(${uri}, ${prefix});`),
    '}',
    '',
  ],
  `private final Map<String, Consumer<${tag.type}>> onStart = new HashMap<>();`,
  'private final Map<String, Consumer<String>> onEnd = new HashMap<>();',
  'private final Deque<OpenElement> open = new ArrayDeque<>();',
  '/** The text of the current record so far. A parser may hand it over in any number of pieces. */',
  'private final StringBuilder buffer = new StringBuilder();',
  fields.some(({ inherited }) => inherited) && [
    '/** The attributes of the elements around the records. */',
    `private final ${type} ancestors = new ${type}();`,
  ],
  `private final Consumer<${type}> sink;`,
  `private ${type} current;`,
)}

  public Handler(Consumer<${type}> sink) {
    this.sink = sink;

${lines(
  4,
  plan.onStart.map((each) => rule('onStart', tag.name, each)),
  '',
  plan.onEnd.map((each) => rule('onEnd', 'text', each)),
)}
  }`;
}

/** What both APIs do at a start tag and at an end tag. */
export function pathTracking(plan: HandlerPlan, tag: { type: string; name: string }): string {
  const prefix = plan.prefixes.length > 0 ? 'PREFIXES.getOrDefault(uri, "?") + ":"' : '"?:"';
  const mark = (name: string, side: 'start' | 'end') =>
    plan.spacesWords && [
      'if (current != null) {',
      `  buffer.append(${markOf(name, side, '"')});`,
      '}',
    ];
  return `  private void enter(String uri, String name, ${tag.type} ${tag.name}) {
    String parent = open.isEmpty() ? "" : open.peek().path;
    String path = parent + "/" + (uri.isEmpty() ? name : ${prefix} + name);
${lines(
  4,
  mark('name', 'start'),
  `open.push(new OpenElement(path, ${plan.spacesWords ? 'name, ' : ''}buffer.length()));`,
)}
    Consumer<${tag.type}> action = onStart.get(path);
    if (action != null) {
      action.accept(${tag.name});
    }
  }

  private void leave() {
    OpenElement element = open.pop();
${lines(
  4,
  'Consumer<String> action = onEnd.get(element.path);',
  'if (action != null) {',
  '  action.accept(buffer.substring(element.textStart));',
  '}',
  mark('element.name', 'end'),
)}
  }

  private void finishRecord() {
    sink.accept(current);
    current = null;
    buffer.setLength(0);
  }${plan.spacesWords ? JAVA_SPACING : ''}${plan.uses('last') ? LAST : ''}${plan.uses('setLast') ? SET_LAST : ''}`;
}

const LAST = `

  private static <T> T last(List<T> list) {
    return list.get(list.size() - 1);
  }`;

const SET_LAST = `

  private static void setLast(List<String> list, String value) {
    list.set(list.size() - 1, value);
  }`;

/** `main`, around the lines that read `args[0]` with `handler`. */
export function main(read: string[]): string {
  return String.raw`  /** Prints each record of the file named in the first argument, as a line of JSON. */
  public static void main(String[] args) throws Exception {
    if (args.length != 1) {
      System.err.println("Usage: java Handler.java FILE");
      System.exit(2);
    }
    PrintStream out = new PrintStream(System.out, true, "UTF-8");
    Handler handler = new Handler(item -> out.println(json(item.toMap())));
${lines(4, read)}
  }

  private static String json(Object value) {
    if (value instanceof Map) {
      StringJoiner members = new StringJoiner(",", "{", "}");
      ((Map<?, ?>) value).forEach((key, member) -> members.add(json(key) + ":" + json(member)));
      return members.toString();
    }
    if (value instanceof List) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      ((List<?>) value).forEach(item -> items.add(json(item)));
      return items.toString();
    }
    if (value == null) {
      return "null";
    }
    StringBuilder text = new StringBuilder("\"");
    for (char c : value.toString().toCharArray()) {
      if (c == '"' || c == '\\') {
        text.append('\\').append(c);
      } else if (c < ' ' || (c >= 0x7f && c < 0xa0)) {
        text.append(String.format("\\u%04x", (int) c));
      } else {
        text.append(c);
      }
    }
    return text.append('"').toString();
  }`;
}
