import { isQuote, nameEnd, spaceEnd, spaceStart } from '../base/chars';
import { describeCharacter } from '../base/describe';
import type { State } from '../scanner/state';
import { Once } from '../scanner/tentative';

interface Field {
  readonly value: string;
  readonly start: number;
}

export interface Declaration {
  version?: Field;
  encoding?: Field;
  standalone?: Field;
  /** The first thing wrong with it. */
  fault?: { start: number; end: number; found: string; expected: string };
}

const FIELDS = [
  { name: 'version', pattern: /^1\.[0-9]+$/, example: 'a version such as "1.0"' },
  { name: 'encoding', pattern: /^[A-Za-z][\w.-]*$/, example: 'an encoding such as "UTF-8"' },
  { name: 'standalone', pattern: /^(yes|no)$/, example: '"yes" or "no"' },
] as const;

/**
 * XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'
 * TextDecl ::= '<?xml' VersionInfo? EncodingDecl S? '?>'
 */
export function parseDeclaration(text: string, of: 'document' | 'entity'): Declaration {
  const declaration: Declaration = {};
  const expect = (expected: string, at: number): Declaration => {
    const end = Math.max(nameEnd(text, at), Math.min(at + 1, text.length));
    let found = end > at + 1 ? `"${text.slice(at, end)}"` : 'its end';
    if (end === at + 1) found = describeCharacter(text.charCodeAt(at));
    return { ...declaration, fault: { start: at, end, found, expected } };
  };

  let i = '<?xml'.length;
  for (const { name, pattern, example } of of === 'document' ? FIELDS : FIELDS.slice(0, 2)) {
    const nameStart = spaceEnd(text, i);
    if (text.slice(nameStart, nameEnd(text, nameStart)) !== name) {
      if (name === (of === 'document' ? 'version' : 'encoding'))
        return expect(`"${name}"`, nameStart);
      continue;
    }
    if (nameStart === i) return expect('a space', i);
    i = spaceEnd(text, nameStart + name.length);
    if (text[i] !== '=') return expect('"="', i);
    i = spaceEnd(text, i + 1);
    if (!isQuote(text.charCodeAt(i))) return expect('a quote', i);

    const start = i + 1;
    const value = /^[^'"\s?>]*/.exec(text.slice(start))?.[0] ?? '';
    const end = start + value.length;
    if (!pattern.test(value))
      return { ...declaration, fault: { start, end, found: `"${value}"`, expected: example } };
    if (text[end] !== text[i]) return expect('the closing quote', end);
    declaration[name] = { value, start };
    i = end + 1;
  }
  i = spaceEnd(text, i);
  return text.slice(i) === '?>' ? declaration : expect('"?>"', i);
}

export function startsDeclaration(s: State, index: number): boolean {
  if (!s.sees('<?xml', index)) return false;
  s.need(index + 5);
  return nameEnd(s.text, index + 2) === index + 5;
}

/** Reads the declaration at the read position, if there is one, and checks the bytes against it. */
export function xmlDeclaration(s: State): Declaration | undefined {
  const { text, pos } = s;
  if (!startsDeclaration(s, pos)) {
    if (s.base + pos === 0) reportEncoding(s, pos, pos + 1);
    return undefined;
  }

  let end = pos + 5;
  while (end < s.length && text[end] !== '>' && text[end] !== '<') end++;
  s.need(end);
  end = text[end] === '>' ? end + 1 : spaceStart(text, end, pos);
  const declaration = parseDeclaration(text.slice(pos, end), 'document');
  const { version, encoding, standalone, fault } = declaration;
  if (fault) {
    s.fail(
      'malformed-declaration',
      pos + fault.start,
      pos + fault.end,
      fault.found,
      fault.expected,
    );
    s.need(end);
    if (end === s.length) s.suppress(Once.UnexpectedEnd);
  } else if (s.base + pos === 0) {
    const start = pos + (encoding?.start ?? 0);
    reportEncoding(s, start, start + (encoding?.value ?? '<?xml').length);
  }

  s.consume(end);
  s.facts = {
    ...s.facts,
    version: version?.value === '1.1' ? '1.1' : '1.0',
    standalone: standalone && standalone.value === 'yes',
  };
  s.classes = s.documentClasses;
  return declaration;
}

function reportEncoding(s: State, from: number, to: number): void {
  const conflict = s.decoding?.conflict;
  if (conflict) s.report(conflict(s.range(from, to)));
}
