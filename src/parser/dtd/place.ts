/** Where a part of a DTD stands in its own file, for validation to link to. */
import { ORIGIN, type Position } from '../base/position';
import { lastAtMost } from '../bisect';
import type { State } from '../scanner/state';
import type { DtdPlace } from '../validity/rules';
import { loadEntity } from './external';
import type { LoadedEntity } from './model';

const lineStarts = new WeakMap<LoadedEntity, number[]>();

/** The place of `text[from..to)`. Inside an internal entity it is that of the reference in a file. */
export function placeOf(s: State, from: number, to: number): DtdPlace {
  const { frames } = s;
  const place = { range: s.range(from, to), inEntity: frames.length > 0 };
  const index = frames.findLastIndex(({ entity }) => entity.external);
  if (index < 0) return place;
  const file = loadEntity(s, frames[index].entity);
  const inner = frames.at(index + 1);
  const end = inner ? inner.outer.pos : to;
  const start = inner ? end - `${inner.entity.name};`.length : from;
  const inFile: DtdPlace['inFile'] = () => ({
    start: positionIn(file, start),
    end: positionIn(file, end),
    systemId: file.systemId ?? '',
  });
  return { ...place, inFile };
}

function positionIn(file: LoadedEntity, index: number): Position {
  const { source = '', origin = ORIGIN } = file;
  const starts = lineStarts.get(file) ?? [
    1 - origin.column,
    ...Array.from(source.matchAll(/\n/g), (match) => match.index + 1),
  ];
  lineStarts.set(file, starts);
  const line = lastAtMost(starts.length, (i) => starts[i], index);
  return {
    offset: origin.offset + index,
    line: origin.line + line,
    column: index - starts[line] + 1,
  };
}
