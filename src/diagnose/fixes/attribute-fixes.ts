/** Fixes for attributes that were written by other rules: as in HTML, in a shell, or in plain prose. */
import { HTML_FLAGS, nameEnd } from '../../parser/markup';
import {
  hasNaturalQuotes,
  hidesAttribute,
  readAttributes,
  type AttributeReading,
  type TagReading,
  type Writing,
} from './attribute-readings';
import { fix, insertion, unsafe, withEdits, type Fix } from './fix';
import type { Habits } from './habits';
import { hasDebris, piecesIn } from './pieces';
import type { Fixer, Scene } from './scene';
import { Trait } from './traits';

const LONGEST_TAG = 4096;
const MOST_OFFERS = 4;
/** A reading that costs this much more than the best is neither a rival nor offered. */
const CLEAR_LEAD = 2;
const YES = ['true', 'yes', '1', 'on'];

/** A broken start tag with the text after it, and what the rest of the file says about it. */
class BrokenTag {
  readonly name: string;
  /** From its `<` up to the next one. */
  readonly text: string;

  constructor(
    private readonly scene: Scene,
    readonly start: number,
    private readonly habits: Habits,
  ) {
    this.text = `<${scene.text.slice(start + 1, start + LONGEST_TAG).split('<', 1)[0]}`;
    this.name = this.text.slice(1, nameEnd(this.text, 1));
  }

  strangeness(attribute: string): number {
    if (this.habits.has(Trait.attribute(this.name, attribute))) return 0;
    return this.habits.has(Trait.value(attribute)) || HTML_FLAGS.has(attribute) ? 1 : 2;
  }

  mayEnd(at: number, isEmpty: boolean): boolean {
    if (hasDebris(this.text.slice(at))) return false;
    // In `href=a/>`, the slash is part of the value only if an end tag follows.
    if (!/[^\s"']\/>$/.test(this.text.slice(0, at))) return true;
    const { tags } = this.scene;
    const [first, second] = tags.closersAfter(this.start + at, 2);
    const isNested = tags.openAt(this.start).at(-1) === this.name;
    return isEmpty !== (first === this.name && (!isNested || second === this.name));
  }

  /** The values that an attribute of this name has in the tags nearby. */
  valuesOf(attribute: string): string[] {
    const pattern = new RegExp(`\\s${attribute.replaceAll('.', '\\.')}=(["'])([^<]*?)\\1`, 'g');
    const isElsewhere = (at: number) => at < this.start || at >= this.start + this.text.length;
    const found = [...this.scene.text.matchAll(pattern)];
    return found.filter(({ index }) => isElsewhere(index)).map(([, , value]) => value);
  }

  /** The values to offer for an attribute that has none, the likeliest first. */
  valuesForFlag(name: string): string[] {
    const used = [...new Set(this.valuesOf(name))];
    const yes = [name, ...YES].filter((value) => used.includes(value));
    const isBoolean = yes.some((value) => value !== '1') || used.includes('false');
    if (isBoolean) return [yes.at(0) ?? 'true', ''];
    if (used.length === 1) return [...new Set([used[0], ''])];
    if (used.length > 1) return [''];
    return HTML_FLAGS.has(name) ? [name, 'true', ''] : ['true', '', name];
  }

  /** How many names that the file does not know a fix leaves in the tag. Infinite if it leaves a part outside. */
  strangenessAfter({ edits }: Fix): number {
    const local = edits.map((edit) => ({
      ...edit,
      from: edit.from - this.start,
      to: edit.to - this.start,
    }));
    if (local.some(({ from, to }) => from < 0 || to > this.text.length)) return Infinity;
    const [piece] = piecesIn(`${withEdits(this.text, local)}<`);
    if (!piece.tag || hasDebris(piece.text)) return Infinity;
    const { name, attributes } = piece.tag;
    const renaming = name === this.name || this.habits.has(Trait.element(name)) ? 0 : 2;
    return attributes.reduce((sum, [attribute]) => sum + this.strangeness(attribute), renaming);
  }
}

const hasSpace = (value: string): boolean => /\s/.test(value);

/** In `title=Emma draft`, the last word is written like the attribute's name, so it may be another. */
function mayEndInFlag(name: string, value: string): boolean {
  const word = value.slice(value.search(/\S*$/));
  const isCapital = (each: string) => /^\p{Lu}/u.test(each);
  return nameEnd(word, 0) === word.length && isCapital(word) === isCapital(name);
}

/** Whether the `others`, the values of this attribute elsewhere, confirm how it is read. */
const IS_CONFIRMED: Record<
  Exclude<Writing, 'sound'>,
  (attribute: AttributeReading, others: string[]) => boolean
> = {
  flag: ({ name }, others) => others.every((value) => value === name),
  'no value': () => false,
  unquoted: ({ name, value }, others) =>
    !/[=\\]/.test(value) &&
    (!hasSpace(value) ||
      others.includes(value) ||
      (others.some(hasSpace) && !mayEndInFlag(name, value))),
  'no equals': ({ value }, others) => others.includes(value),
  'odd quotes': ({ value }, others) =>
    !hidesAttribute(value) && others.every((other) => !/^[`´'“„‘«]|[`´'”’»]$/.test(other)),
  // In `a=""b""`, the quotes may have been doubled, as in CSV.
  'inner quotes': ({ value }) =>
    hasNaturalQuotes(value) && !hidesAttribute(value) && !/^(["'])[^]*\1$/.test(value),
  // It may have changed places with the quote.
  separator: (_, others) => others.every((other) => !/[,;]$/.test(other)),
};

function isConfirmed(tag: BrokenTag, { attributes }: TagReading): boolean {
  return attributes.every((attribute) => {
    if (attribute.writing === 'sound') return true;
    const others = tag.valuesOf(attribute.name);
    return others.length > 0 && IS_CONFIRMED[attribute.writing](attribute, others);
  });
}

const TITLES: Record<Exclude<Writing, 'sound' | 'flag'>, string> = {
  'no value': 'Add an empty value',
  unquoted: 'Put the value in quotes',
  'no equals': 'Add "=" and put the value in quotes',
  'odd quotes': 'Put the value in straight quotes',
  separator: 'Remove the separator after the value',
  'inner quotes': 'Escape the quotes inside the value',
};

/** A fix for the reading. `choice` counts in the values that its flags can get. */
function fixFor(tag: BrokenTag, { attributes }: TagReading, choice: number): Fix {
  const parts = attributes.flatMap(({ writing, name, end, edits }) => {
    if (writing === 'sound') return [];
    if (writing !== 'flag') return { title: TITLES[writing], edits };
    const values = tag.valuesForFlag(name);
    const value = `="${(values.at(choice) ?? values[0]).replaceAll('"', '&quot;')}"`;
    return { title: `Write ${name}${value}`, edits: [insertion(end, value)] };
  });
  return {
    title: parts.length === 1 ? parts[0].title : 'Give each attribute a value in quotes',
    edits: parts
      .flatMap(({ edits }) => edits)
      .map((edit) => ({ ...edit, from: tag.start + edit.from, to: tag.start + edit.to })),
    safe: false,
  };
}

/** A quote between words, or the marks for feet and inches. */
const QUOTE_IN_PROSE = /\S ?["'] ?[\p{L}\p{N}]|\s\d[\d.]*"$/u;

/** People write this on purpose, so it is likelier than a slip of one key that explains as much. */
function isDeliberate({ writing, value }: AttributeReading): boolean {
  if (writing === 'inner quotes') return hasNaturalQuotes(value) || QUOTE_IN_PROSE.test(value);
  return writing !== 'separator' || !/[,;]/.test(value);
}

function distinct(text: string, fixes: readonly Fix[]): Fix[] {
  const results = fixes.map(({ edits }) => withEdits(text, edits));
  return fixes.filter((_, i) => results.indexOf(results[i]) === i).slice(0, MOST_OFFERS);
}

/** The fixes for `readings`, with those of `slips` that keep the tag whole, the likeliest first. */
function merged(text: string, tag: BrokenTag, readings: TagReading[], slips: Fix[]): Fix[] {
  const [best] = readings;
  const [first, ...others] = readings.map((reading) => fixFor(tag, reading, 0));
  others.push(fixFor(tag, best, 1), fixFor(tag, best, 2));
  const rivals = slips.filter((slip) => tag.strangenessAfter(slip) < Infinity);
  const rival = rivals.at(0);
  const agrees = rival !== undefined && distinct(text, [first, rival]).length === 1;
  const isAhead =
    !rival ||
    (best.attributes.every(isDeliberate) &&
      tag.strangenessAfter(first) <= tag.strangenessAfter(rival));
  if (!agrees && !isAhead) return distinct(text, [...rivals, first, ...others]);
  const safe = (agrees && rival.safe) || (readings.length === 1 && isConfirmed(tag, best));
  return distinct(text, [{ ...first, safe }, ...others, ...rivals.map(unsafe)]);
}

/** An end tag that was copied from its start tag. Only what that tag has too may go. */
function clearEndTag({ text, tags }: Scene, start: number): Fix | undefined {
  const match = /^<\/([^\s<>]+)(\s[^<>]*=[^<>]*)>/.exec(text.slice(start, start + LONGEST_TAG));
  const opener = match && tags.parentAt(start);
  if (!opener || !text.startsWith(`<${match[0].slice(2)}`, opener.start)) return undefined;
  const from = start + 2 + match[1].length;
  const edit = { from, to: from + match[2].length, text: '' };
  return fix('Remove the attributes from the end tag', edit, true);
}

/** Offers the readings of the whole tag beside the fixes of `slipOfOneKey`. */
export const withAttributeFixes =
  (slipOfOneKey: Fixer): Fixer =>
  async (scene) => {
    const start = scene.text.lastIndexOf('<', scene.from);
    const cleared = clearEndTag(scene, start);
    if (cleared) return [cleared];
    const slips = await slipOfOneKey(scene);
    if (start < 0) return slips;
    const tag = new BrokenTag(scene, start, await scene.habits());
    const all = tag.name ? readAttributes(tag.text, 1 + tag.name.length, tag) : [];
    if (!all.at(0)?.attributes.some(({ writing }) => writing !== 'sound')) return slips;
    const readings = all.filter(({ cost }) => cost < all[0].cost + CLEAR_LEAD);
    return merged(scene.text, tag, readings, slips);
  };
