import { characterEntities } from 'character-entities';
import { textBetween, type Source } from '../io/source';
import { nameEnd, nameTokenEnd, roughTags, spaceStart } from '../parser/markup';
import type { Problem, ProblemCode } from '../parser/problems';
import { placeEndTag } from './end-tag-place';
import type { Fix, TextEdit } from './fix';

interface Context {
  readonly problem: Problem;
  readonly from: number;
  readonly to: number;
  /** The characters at fault. */
  readonly written: string;
  readonly source: Source;
}

type Fixer = (context: Context) => Fix | undefined | Promise<Fix | undefined>;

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

/** How much of a document's start is searched for its declaration and root element. */
const PROLOG = 0x40000;

const fix = (title: string, from: number, to: number, text: string): Fix => ({
  title,
  edits: [{ from, to, text }],
  safe: false,
});

const safeFix = (title: string, from: number, to: number, text: string): Fix => ({
  ...fix(title, from, to, text),
  safe: true,
});

const replaceWith =
  (text: string): Fixer =>
  ({ from, to }) =>
    safeFix(`Replace with "${text}"`, from, to, text);

const append: Fixer = ({ problem: { remedy }, to }) =>
  remedy ? safeFix(`Add "${remedy}"`, to, to, remedy) : undefined;

/** The delimiter takes the place of what was typed of it. */
const completeDelimiter =
  (typed: RegExp, opener: string): Fixer =>
  ({ problem: { remedy = '' }, written, to }) => {
    const length = typed.exec(written.slice(opener.length).slice(-8))?.[0].length ?? 0;
    return safeFix(`Close with "${remedy}"`, to - length, to, length > 0 ? remedy : ` ${remedy}`);
  };

const requote: Fixer = ({ problem: { remedy }, from, to }) =>
  remedy ? safeFix('Put the value in quotes', from, to, remedy) : undefined;

const FIXERS: Partial<Record<ProblemCode, Fixer>> = {
  'bare-ampersand': replaceWith('&amp;'),
  'bare-less-than': replaceWith('&lt;'),
  'cdata-end-in-text': replaceWith(']]&gt;'),
  'illegal-character': ({ from, to }) => safeFix('Remove the character', from, to, ''),
  'missing-semicolon': ({ to }) => safeFix('Add ";"', to, to, ';'),
  'missing-space': ({ from }) => safeFix('Add a space', from, from, ' '),
  'missing-slash': ({ from }) => safeFix('Make it an end tag', from + 1, from + 1, '/'),
  'missing-bracket': append,
  'missing-equals': append,
  'missing-quote': requote,
  'wrong-quote': requote,
  'unclosed-cdata': append,
  'unclosed-comment': completeDelimiter(/-+!?>$|-+$/, '<!--'),
  'unclosed-instruction': completeDelimiter(/[?>]$/, '<?'),

  'undeclared-entity': ({ written, from, to }) => {
    const name = written.slice(1, -1);
    if (!written.startsWith('&') || !Object.hasOwn(characterEntities, name)) return undefined;
    const references = Array.from(
      characterEntities[name],
      (character) => `&#${character.codePointAt(0)};`,
    ).join('');
    return safeFix(`Replace with "${references}"`, from, to, references);
  },

  'duplicate-attribute': async ({ problem, written, source, from, to }) => {
    if (written.startsWith('<')) return undefined;
    const before = await textBetween(source, Math.max(0, from - 256), from);
    const space = before.length - spaceStart(before, before.length, 0);
    return {
      ...fix('Remove the repeated attribute', from - space, to, ''),
      safe: problem.remedy === '',
    };
  },

  'mismatched-tag': ({ problem: { remedy }, written, from }) => {
    const start = written.startsWith('</') ? 2 : 1;
    const title = `Rename the ${start === 2 ? 'end' : 'start'} tag to "${remedy}"`;
    return remedy
      ? safeFix(title, from + start, from + nameTokenEnd(written, start), remedy)
      : undefined;
  },

  'unclosed-element': ({ problem, source }) => placeEndTag(problem, source),

  // What a cut-off file lacks cannot be known, so closing it is never done unseen.
  'unexpected-end': ({ problem: { remedy }, to }) =>
    remedy ? fix('Add the missing end tags', to, to, remedy) : undefined,

  'content-before-declaration': ({ problem: { remedy }, written, from, to }) =>
    remedy === ''
      ? {
          ...fix('Remove what precedes the declaration', from, to, ''),
          safe: written.trim().length <= 3,
        }
      : undefined,

  'misplaced-declaration': async ({ written, source, from, to }) => {
    const before = from < PROLOG ? await textBetween(source, 0, from) : '<';
    if (before.replace(/<!--[^]*?-->/g, '').trim() !== '') return undefined;
    const lineEnd = /\r?\n/.exec(before)?.[0] ?? '';
    const following = await textBetween(source, to, to + lineEnd.length);
    const edits = [
      { from: 0, to: 0, text: written + lineEnd },
      { from, to: following === lineEnd ? to + lineEnd.length : to, text: '' },
    ];
    return { title: 'Move the declaration to the start', edits, safe: true };
  },

  'undeclared-prefix': async ({ problem: { remedy: prefix = '' }, source }) => {
    const uri = WELL_KNOWN_PREFIXES.get(prefix);
    const root = uri ? rootNameEnd(await textBetween(source, 0, PROLOG)) : undefined;
    return root === undefined
      ? undefined
      : safeFix(`Declare xmlns:${prefix}="${uri}"`, root, root, ` xmlns:${prefix}="${uri}"`);
  },
};

function rootNameEnd(text: string): number | undefined {
  // Entities in the DTD may hold tags too.
  const blanked = text.replace(/<!--[^]*?-->|<!ENTITY\s[^"'>]*(?:"[^"]*"|'[^']*')/g, (markup) =>
    ' '.repeat(markup.length),
  );
  const [root] = roughTags(blanked);
  return root && nameEnd(text, root.start + 1);
}

/** The way to mend a problem, where its author's intent is clear. */
export async function fixFor(problem: Problem, source: Source): Promise<Fix | undefined> {
  const fixer = FIXERS[problem.code];
  if (!fixer || problem.inEntity) return undefined;
  const from = problem.start.offset;
  const to = problem.end.offset;
  const written = await textBetween(source, from, to);
  const found = await fixer({ problem, from, to, written, source });
  if (found?.edits.length !== 1 || found.edits[0].from !== from || found.edits[0].to !== to)
    return found;
  return { ...found, edits: [narrow(found.edits[0], written)] };
}

/** Leaves alone what a replacement has in common with the text that it replaces. */
function narrow({ from, to, text }: TextEdit, written: string): TextEdit {
  if (text.startsWith(written)) return { from: to, to, text: text.slice(written.length) };
  return text.endsWith(written)
    ? { from, to: from, text: text.slice(0, -written.length) }
    : { from, to, text };
}

/** The edits of all safe fixes, in order and without overlaps. */
export async function safeEdits(problems: readonly Problem[], source: Source): Promise<TextEdit[]> {
  const all: (TextEdit & { problem: Problem })[] = [];
  for (const problem of problems) {
    const found = await fixFor(problem, source);
    if (found?.safe) all.push(...found.edits.map((edit) => ({ ...edit, problem })));
  }
  all.sort((a, b) => a.from - b.from || a.to - b.to || innermostFirst(a.problem, b.problem));

  const edits: TextEdit[] = [];
  for (const { from, to, text } of all) {
    const last = edits.at(-1);
    if (last && from < last.to) continue;
    if (last?.to === from)
      edits[edits.length - 1] = { from: last.from, to, text: last.text + text };
    else edits.push({ from, to, text });
  }
  return edits;
}

/** At one place, a quote or a bracket comes before any end tag, and a later fault before an earlier. */
function innermostFirst(a: Problem, b: Problem): number {
  const addsEndTag = ({ code }: Problem) => Number(code === 'unclosed-element');
  return addsEndTag(a) - addsEndTag(b) || b.start.offset - a.start.offset;
}
