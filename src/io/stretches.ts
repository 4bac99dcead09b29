import type { Bytes } from './bytes';

const STRETCH = 0x100000;
/** A read takes several turns of the event loop, and a busy parser gives it one for each stretch. */
const READ_AHEAD = 3;
/** Enough for each of the passes that may run at once: the events, a search, the structure, the records. */
const KEPT = 4 * (1 + READ_AHEAD);

interface Stretch {
  readonly read: Promise<Uint8Array>;
  /** Set once it has been read. */
  bytes?: Uint8Array;
  users: number;
}

/**
 * Reads `Bytes` in long stretches, ahead of the parser, and keeps the last few. A stretch is read into
 * the memory of one that was dropped: fresh memory costs more than the reading.
 */
export class Stretches {
  private readonly kept = new Map<number, Stretch>();
  private last = -1;

  /** Stretches overlap by `longest`, so that every block lies within one. */
  constructor(
    private readonly bytes: Bytes,
    private readonly longest: number,
  ) {}

  /** Lends `use` the block at `position`. It must not keep those bytes. */
  async withBlock<T>(position: number, use: (block: Uint8Array) => T): Promise<T> {
    const index = Math.floor(position / STRETCH);
    const stretch = this.get(index);
    stretch.users++;
    try {
      if (index !== this.last) this.readAhead((this.last = index));
      const start = position % STRETCH;
      return use((await stretch.read).subarray(start, start + this.longest));
    } finally {
      stretch.users--;
    }
  }

  /** Reads far ahead only if the previous stretch was read too, as in a pass. A page of rows needs little. */
  private readAhead(index: number): void {
    const last = index + (this.kept.has(index - 1) ? READ_AHEAD : 1);
    for (let next = index + 1; next <= last && next * STRETCH < this.bytes.size; next++)
      this.get(next);
  }

  private get(index: number): Stretch {
    const stretch = this.kept.get(index) ?? this.read(index);
    this.kept.delete(index);
    this.kept.set(index, stretch);
    return stretch;
  }

  private read(index: number): Stretch {
    const start = index * STRETCH;
    const length = Math.min(STRETCH + this.longest, this.bytes.size - start);
    const stretch: Stretch = { read: this.bytes.read(start, length, this.dropOldest()), users: 0 };
    // A failure counts only once its bytes are needed.
    stretch.read.then(
      (bytes) => (stretch.bytes = bytes),
      () => {},
    );
    return stretch;
  }

  /** Returns its memory, if nothing reads or writes that any more. */
  private dropOldest(): Uint8Array | undefined {
    if (this.kept.size < KEPT) return undefined;
    const [[index, { bytes, users }]] = this.kept;
    this.kept.delete(index);
    return users === 0 ? bytes : undefined;
  }
}
