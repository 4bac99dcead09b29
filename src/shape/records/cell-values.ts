/** Values as a table on the screen needs them: flattened, cut short, or copied. */
import type { CsvWriter } from '../../io/csv';
import { shorten } from '../../parser/text';
import { cellOf } from './records';
import type { Row, Table, Value } from './table';

/** The texts in a value, at any depth of lists, without those that are missing or empty. */
export function textsOf(value: Value): string[] {
  if (Array.isArray(value)) return value.flatMap(textsOf);
  return value ? [value] : [];
}

/** What a value may take in all. */
export interface Room {
  readonly characters: number;
  readonly entries: number;
}

/** As much of a value as there is room for. An ellipsis stands for what is left out. */
export function fit(whole: Value, { characters, entries }: Room): { value: Value; isCut: boolean } {
  let isCut = false;
  function cut(value: Value): Value {
    if (value === null) return null;
    if (!Array.isArray(value)) {
      const text = shorten(value, characters);
      isCut ||= text !== value;
      characters -= text.length;
      return text;
    }
    const kept: Value[] = [];
    while (kept.length < value.length && characters > 0 && entries-- > 0)
      kept.push(cut(value[kept.length]));
    if (kept.length === value.length) return kept;
    isCut = true;
    return [...kept, '…'];
  }
  const value = cut(whole);
  return { value, isCut };
}

/** Some cells of a row, as a line for the clipboard. */
export const copiedLine = (
  table: Table,
  { values }: Row,
  columns: readonly number[],
  csv: CsvWriter,
): string => csv.line(columns.map((i) => cellOf(table.columns[i], values[i])));

/** A line of one cell as it is pasted into a text, without its end and without needless quotes. */
export const loneCell = (line: string): string =>
  line.slice(0, -2).replace(/^"([^"\t\r\n]*)"$/, '$1');
