import type { Dangling, Fault } from '../../../io/libxml/protocol';
import { validityProblem, type Problem } from '../../../parser/problems';
import type { ElementPlace } from './places';
import type { SchemaSet } from './schema-set';

export function documentProblems(
  { faults }: { faults: readonly Fault[]; dangling: readonly Dangling[]; isCut: boolean },
  places: ReadonlyMap<number, ElementPlace>,
  _set: SchemaSet,
): Problem[] {
  return faults.map(({ element = 0, message }) =>
    validityProblem('invalid', places.get(element)!.name, message),
  );
}
