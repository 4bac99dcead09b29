/** The namespace declarations in scope, as a list that elements and checkpoints share. */

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

/** A namespace declaration, at the head of the list of all those in scope. */
export interface Binding {
  readonly prefix: string;
  readonly uri: string;
  /** What the prefix stood for before. */
  readonly shadowed: string | undefined;
  readonly outer: Binding | undefined;
}

export const ROOT_SCOPE: Binding = {
  prefix: 'xml',
  uri: XML_NAMESPACE,
  shadowed: undefined,
  outer: undefined,
};

/** The declarations that `inner` adds to `outer`, in document order. */
export function bindingsBetween(inner: Binding, outer: Binding | undefined): Binding[] {
  const bindings: Binding[] = [];
  for (let each: Binding | undefined = inner; each && each !== outer; each = each.outer) {
    bindings.push(each);
  }
  return bindings.reverse();
}

/** Prefix to URI, for everything in `scope`. */
export function namespacesIn(scope: Binding): Map<string, string> {
  return new Map(bindingsBetween(scope, undefined).map(({ prefix, uri }) => [prefix, uri]));
}

const FEWEST_SWEPT = 64;

/** What each prefix stands for now. */
export class Prefixes {
  private uris: Map<string, string | undefined>;
  /** Deleting one key again and again is slow in a large Map, so ended prefixes are swept out in bulk. */
  private ended = 0;

  constructor(scope: Binding) {
    this.uris = namespacesIn(scope);
  }

  get(prefix: string): string | undefined {
    return this.uris.get(prefix);
  }

  bind({ prefix, uri }: Binding): void {
    this.uris.set(prefix, uri);
  }

  unbind({ prefix, shadowed }: Binding): void {
    this.uris.set(prefix, shadowed);
    if (shadowed !== undefined || ++this.ended < FEWEST_SWEPT + this.uris.size / 2) return;
    this.uris = new Map([...this.uris].filter(([, uri]) => uri !== undefined));
    this.ended = 0;
  }
}
