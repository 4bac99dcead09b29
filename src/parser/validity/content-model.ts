/** Element content as an automaton whose states are made when a document first reaches them. */

/** A name or a group in a content model. */
interface Particle {
  readonly id: number;
  readonly parent: Particle | undefined;
  /** Empty for a group. */
  readonly name: string;
  readonly children: Particle[];
  next?: Particle;
  isChoice?: boolean;
  repeats?: boolean;
  /** It matches nothing at all, too. */
  isOptional?: boolean;
}

/** Where the children so far have led. */
export interface ModelState {
  /** The particles that may just have ended. There are several where a model is not deterministic. */
  readonly ended: readonly Particle[];
  readonly mayEnd: boolean;
  /** The names that may come next, in the order of the declaration. */
  readonly expected: readonly string[];
  readonly candidates: ReadonlyMap<string, Particle[]>;
  readonly moves: Map<string, ModelState>;
}

/** Thrown when the automata of one DTD have cost all that they may. */
export const TOO_COMPLEX = new Error('The content models are too complex.');

/** Bounds the time and memory of all automata of a DTD, since one can have exponentially many states. */
export class Budget {
  private left = 2_000_000;

  spend(steps: number): void {
    if ((this.left -= steps) < 0) throw TOO_COMPLEX;
  }
}

const COST_OF_A_STATE = 10;

export class ContentModel {
  readonly start: ModelState;
  private readonly named = new Map<string, Particle[]>();
  private readonly states = new Map<string, ModelState>();
  private readonly recoveries = new Map<ModelState, Map<string, ModelState>>();

  /** `model` is well-formed and has no white space, as in `(a,(b|c)*)`. */
  constructor(
    model: string,
    private readonly budget: Budget,
  ) {
    this.start = this.stateAfter([this.parse(model)]);
  }

  mentions(name: string): boolean {
    return this.named.has(name);
  }

  /** The state after a child, or nothing if it may not come next. */
  after(state: ModelState, name: string): ModelState | undefined {
    const known = state.moves.get(name);
    if (known) return known;
    const matched = state.candidates.get(name);
    if (!matched) return undefined;
    const next = this.stateAfter(matched);
    state.moves.set(name, next);
    return next;
  }

  /**
   * The state after a child that may not come next. It holds every reading at once: the child is
   * one too many, stands for an expected one, or follows some that are missing.
   */
  afterUnexpected(state: ModelState, name: string): ModelState {
    const known = this.recoveries.get(state) ?? new Map<string, ModelState>();
    this.recoveries.set(state, known);
    const key = this.mentions(name) ? name : '';
    const next =
      known.get(key) ??
      this.stateAfter(
        [state.ended, ...state.candidates.values(), this.named.get(name) ?? []].flat(),
      );
    known.set(key, next);
    return next;
  }

  /** Returns a particle that stands before the whole model, for the start state to come after. */
  private parse(model: string): Particle {
    let count = 0;
    const add = (parent: Particle | undefined, name = ''): Particle => {
      this.budget.spend(1);
      const particle: Particle = { id: count++, parent, name, children: [] };
      const previous = parent?.children.at(-1);
      if (previous) previous.next = particle;
      parent?.children.push(particle);
      return particle;
    };
    let group = add(undefined);
    const before = add(group);
    let last = before;
    for (const [word] of model.matchAll(/[(),|?*+]|[^(),|?*+]+/g)) {
      if (word === '(') group = add(group);
      else if (word === ')') [last, group] = [closed(group), group.parent ?? group];
      else if (word === '|' || word === ',') group.isChoice = word === '|';
      else if ('?*+'.includes(word)) {
        last.repeats = word !== '?';
        last.isOptional ||= word !== '+';
      } else append(this.named, (last = add(group, word)));
    }
    return before;
  }

  private stateAfter(particles: readonly Particle[]): ModelState {
    this.budget.spend(particles.length);
    const ended = [...new Set(particles.map((each) => this.outermostEnded(each)))].sort(byId);
    const key = ended.map(({ id }) => id).join();
    const state = this.states.get(key) ?? this.newState(ended);
    this.states.set(key, state);
    return state;
  }

  /** The largest group that has the same followers, so that a long choice makes only one state. */
  private outermostEnded(particle: Particle): Particle {
    while (!particle.repeats && particle.parent && (particle.parent.isChoice || !particle.next)) {
      this.budget.spend(1);
      particle = particle.parent;
    }
    return particle;
  }

  private newState(ended: readonly Particle[]): ModelState {
    // A loop over a set also visits what is added on the way, and each member only once.
    const left = new Set(ended);
    const entered = new Set<Particle>();
    let mayEnd = false;
    for (const particle of left) {
      const { parent, next } = particle;
      if (particle.repeats) entered.add(particle);
      if (!parent) mayEnd = true;
      else if (parent.isChoice || !next) left.add(parent);
      else {
        entered.add(next);
        if (next.isOptional) left.add(next);
      }
    }
    for (const { children, isChoice } of entered) {
      for (const child of children) {
        entered.add(child);
        if (!isChoice && !child.isOptional) break;
      }
    }
    this.budget.spend(COST_OF_A_STATE + left.size + entered.size);

    const candidates = new Map<string, Particle[]>();
    for (const particle of [...entered].sort(byId)) if (particle.name) append(candidates, particle);
    return { ended, mayEnd, candidates, expected: [...candidates.keys()], moves: new Map() };
  }
}

const byId = (a: Particle, b: Particle): number => a.id - b.id;

function closed(group: Particle): Particle {
  group.isOptional = group.children[group.isChoice ? 'some' : 'every']((each) => each.isOptional);
  return group;
}

function append(byName: Map<string, Particle[]>, particle: Particle): void {
  const others = byName.get(particle.name);
  if (others) others.push(particle);
  else byName.set(particle.name, [particle]);
}
