import { Pace } from '../../io/pace';
import type { Snapshot } from '../../trace/snapshot';
import { readStructure, type Structure } from './structure';

const structures = new WeakMap<Snapshot, Promise<Structure>>();
const progress = new WeakMap<Snapshot, number>();

/** The structure of one version of a document. It is read once, for all who ask. */
export function structureOf(snapshot: Snapshot): Promise<Structure> {
  let structure = structures.get(snapshot);
  if (!structure) {
    const { source, options } = snapshot;
    const onBreath = (offset = 0): Promise<void> => {
      progress.set(snapshot, source.fractionAt(offset));
      return snapshot.giveWay();
    };
    structure = readStructure(source, options, new Pace({ parent: snapshot.pace, onBreath }));
    structures.set(snapshot, structure);
  }
  return structure;
}

/** How far that reading has got, from 0 to 1. */
export const structureProgress = (snapshot: Snapshot): number => progress.get(snapshot) ?? 0;
