/** Fixes at the start of a document. */
import { nameEnd, roughTags, type RoughTag } from '../../parser/markup';
import { detailOf } from '../../parser/problems';
import { fix, insertion, isOneSlip, type Fix } from './fix';
import { startsMarkup } from './pieces';
import type { Scene } from './scene';

const WELL_KNOWN_PREFIXES = new Map([
  ['xsi', 'http://www.w3.org/2001/XMLSchema-instance'],
  ['xs', 'http://www.w3.org/2001/XMLSchema'],
  ['xsd', 'http://www.w3.org/2001/XMLSchema'],
  ['xsl', 'http://www.w3.org/1999/XSL/Transform'],
  ['xlink', 'http://www.w3.org/1999/xlink'],
  ['android', 'http://schemas.android.com/apk/res/android'],
  ['app', 'http://schemas.android.com/apk/res-auto'],
  ['tools', 'http://schemas.android.com/tools'],
  ['soap', 'http://schemas.xmlsoap.org/soap/envelope/'],
  ['soapenv', 'http://schemas.xmlsoap.org/soap/envelope/'],
  ['atom', 'http://www.w3.org/2005/Atom'],
  ['dc', 'http://purl.org/dc/elements/1.1/'],
]);

/** These are in common use for more than one namespace. */
const AMBIGUOUS_PREFIXES = ['app', 'soap', 'soapenv', 'dc'];

function rootNameEnd(text: string): number | undefined {
  // Entities in the DTD may hold tags too.
  const blanked = text.replace(/<!--[^]*?-->|<!ENTITY\s[^"'>]*(?:"[^"]*"|'[^']*')/g, (markup) =>
    ' '.repeat(markup.length),
  );
  const [root] = roughTags(blanked);
  return root && nameEnd(text, root.start + 1);
}

export function declarePrefix({ problem, prolog, text, base, isLast }: Scene): Fix[] {
  const prefix = detailOf(problem, 'undeclared-prefix')?.prefix ?? '';
  const uri = WELL_KNOWN_PREFIXES.get(prefix);
  const root = uri && rootNameEnd(prolog);
  if (!uri || !root) return [];
  // Either the prefix or its declaration may be misspelt instead.
  const isMisspelt = [prolog, text].some(
    (part) =>
      part.includes(uri) ||
      Array.from(part.matchAll(/xmlns:([\w.-]+)/g)).some(([, other]) => isOneSlip(other, prefix)),
  );
  const declaration = `xmlns:${prefix}="${uri}"`;
  // If the last end tag is another's, the root's start tag is lost, and the declaration with it.
  const rootStart = prolog.lastIndexOf('<', root);
  const rootName = prolog.slice(rootStart + 1, root);
  const lastName = isLast ? /<\/([^\s<>]+)>\s*$/.exec(text.slice(-256))?.[1] : undefined;
  const [first, second]: Iterable<RoughTag | undefined> = roughTags(prolog.slice(rootStart));
  const isOneOfMany = first?.kind === 'empty' && second !== undefined;
  const isRootSound =
    startsMarkup(prolog, rootStart) && (lastName ?? rootName) === rootName && !isOneOfMany;
  const isSafe = !isMisspelt && isRootSound && !AMBIGUOUS_PREFIXES.includes(prefix);
  return [fix(`Declare ${declaration}`, insertion(root - base, ` ${declaration}`), isSafe)];
}

export function clearBeforeDeclaration({ problem, written, from, to }: Scene): Fix[] {
  const isSafe = /^(\s|\u00ef\u00bb\u00bf)*$/.test(written);
  const removal = fix('Remove what precedes the declaration', { from, to, text: '' }, isSafe);
  return detailOf(problem, 'starts-file') ? [removal] : [];
}

export function moveDeclaration({ written, text, base, from, to }: Scene): Fix[] {
  const before = text.slice(0, from);
  if (base > 0 || before.replace(/<!--[^]*?-->/g, '').trim() !== '') return [];
  const lineEnd = /\r?\n/.exec(before)?.[0] ?? '';
  const edits = [
    insertion(0, written + lineEnd),
    { from, to: text.startsWith(lineEnd, to) ? to + lineEnd.length : to, text: '' },
  ];
  return [{ title: 'Move the declaration to the start', edits, safe: true }];
}

/** A declaration whose words are all there, whatever stands between them. */
const LOOSE_DECLARATION =
  /^<\?xml[^\w<>]*version[^\w<>]*(1\.[01])(?:[^\w<>]*encoding[^\w<>]*([a-z][\w-]*[a-z\d]))?(?:[^\w<>]*standalone[^\w<>]*(yes|no))?[^\w<>]*>\??/i;
const COMMON_ENCODING = /^(utf-8|utf-16|us-ascii|iso-8859-1|windows-1252)$/i;

export function rewriteDeclaration({ text, base }: Scene): Fix[] {
  const match: (string | undefined)[] | null = base === 0 ? LOOSE_DECLARATION.exec(text) : null;
  if (!match) return [];
  const [written = '', version, encoding, standalone] = match;
  const quote = written.includes("'") && !written.includes('"') ? "'" : '"';
  const parts = Object.entries({ version, encoding, standalone: standalone?.toLowerCase() })
    .filter(([, value]) => value !== undefined)
    .map(([name, value = '']) => `${name}=${quote}${value}${quote}`);
  const edit = { from: 0, to: written.length, text: `<?xml ${parts.join(' ')}?>` };
  const isSafe = COMMON_ENCODING.test(encoding ?? 'utf-8') && text[edit.to] !== '>';
  return [fix(`Write ${edit.text}`, edit, isSafe)];
}
