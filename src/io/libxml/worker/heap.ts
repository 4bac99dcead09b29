import loadModule, { type LibXml2 } from 'libxml2-wasm/lib/libxml2raw.mjs';
import { ERROR } from './structs';

export type Pointer = number;

const ERROR_LEVEL = 2;

/** libxml2's functions and memory. */
export class Heap {
  /** An `xmlStructuredErrorFunc`, which tells the listener of `hearing`. */
  readonly errorHandler: Pointer;
  private onError: (error: Pointer) => void = () => {};

  private constructor(readonly c: LibXml2) {
    this.errorHandler = c.addFunction((_data: Pointer, error: Pointer) => {
      if (this.field(error, ERROR.level) >= ERROR_LEVEL) this.onError(error);
    }, 'vii');
  }

  static async load(): Promise<Heap> {
    const c = await loadModule();
    c._xmlSetWinPathEnabled(0);
    c._xmlInitParser();
    return new Heap(c);
  }

  /** An `int` or a pointer in a struct. */
  field(struct: Pointer, offset: number): number {
    return this.c.HEAP32[(struct + offset) >>> 2];
  }

  setField(struct: Pointer, offset: number, value: number): void {
    this.c.HEAP32[(struct + offset) >>> 2] = value;
  }

  /** A string in a struct, or '' for a null pointer. */
  text(struct: Pointer, offset: number): string {
    return this.c.UTF8ToString(this.field(struct, offset));
  }

  /** Lends `use` a copy of `text` in UTF-8. */
  withText<T>(text: string, use: (start: Pointer, length: number) => T): T {
    const bytes = new TextEncoder().encode(text);
    const start = this.c._malloc(bytes.length + 1) >>> 0;
    if (!start) throw new Error('out of memory');
    this.c.HEAPU8.set(bytes, start);
    this.c.HEAPU8[start + bytes.length] = 0;
    try {
      return use(start, bytes.length);
    } finally {
      this.c._free(start);
    }
  }

  /** Gives `onError` each `xmlError` during `work`, but no warning. */
  hearing<T>(onError: (error: Pointer) => void, work: () => T): T {
    this.onError = onError;
    return work();
  }
}
