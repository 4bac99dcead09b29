/** A second opinion on an element's children. libxml2's counters can reject children that fit nested repeats. */
import { expandedName } from '../protocol';
import type { Heap, Pointer } from './heap';
import { ELEMENT_FLAGS, PARTICLE, SCHEMA_ELEMENT, SCHEMA_TYPE, SCHEMA_TYPES } from './structs';

/** Numbers of children that have been matched. */
type Positions = ReadonlySet<number>;

const MOST_STEPS = 5_000_000;

/**
 * Whether children with these expanded names certainly fit a type's content model. It matches no
 * wildcard, substitution group or `xs:all`, and has a limit on its steps, so `false` proves nothing.
 */
export function certainlyFit(heap: Heap, type: Pointer, names: readonly string[]): boolean {
  let steps = 0;

  function afterParticle(particle: Pointer, from: Positions): Positions {
    const [least, most] = [PARTICLE.minOccurs, PARTICLE.maxOccurs].map((at) =>
      heap.field(particle, at),
    );
    const term = heap.field(particle, PARTICLE.children);
    const ends = new Set(least === 0 ? from : []);
    let reached = from;
    for (let count = 1; term && count <= most && reached.size > 0; count++) {
      if ((steps += reached.size) > MOST_STEPS) break;
      reached = afterTerm(term, reached);
      if (count < least) continue;
      // A position that took fewer repeats has already led to all that it can.
      reached = new Set([...reached].filter((position) => !ends.has(position)));
      for (const position of reached) ends.add(position);
    }
    return ends;
  }

  function afterTerm(term: Pointer, from: Positions): Positions {
    switch (heap.field(term, SCHEMA_TYPE.type)) {
      case SCHEMA_TYPES.sequence:
        return particlesIn(heap, term).reduce(
          (reached, each) => afterParticle(each, reached),
          from,
        );
      case SCHEMA_TYPES.choice:
        return new Set(particlesIn(heap, term).flatMap((each) => [...afterParticle(each, from)]));
      case SCHEMA_TYPES.element: {
        const name = nameMatching(heap, term);
        return new Set([...from].flatMap((at) => (name && names[at] === name ? at + 1 : [])));
      }
      default:
        return new Set();
    }
  }

  const model = heap.field(type, SCHEMA_TYPE.subtypes);
  const isParticle = model !== 0 && heap.field(model, SCHEMA_TYPE.type) === SCHEMA_TYPES.particle;
  return isParticle && afterParticle(model, new Set([0])).has(names.length);
}

function particlesIn(heap: Heap, group: Pointer): Pointer[] {
  const particles = [];
  for (let at = heap.field(group, PARTICLE.children); at; at = heap.field(at, PARTICLE.next))
    particles.push(at);
  return particles;
}

/** An abstract element matches none. */
function nameMatching(heap: Heap, element: Pointer): string | undefined {
  if (heap.field(element, SCHEMA_ELEMENT.flags) & ELEMENT_FLAGS.abstract) return undefined;
  const uri = heap.text(element, SCHEMA_ELEMENT.targetNamespace);
  return expandedName(uri, heap.text(element, SCHEMA_ELEMENT.name));
}
