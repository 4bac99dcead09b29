/** The first `length` bytes of a stream, or all that it has, and the stream with them put back. */
export async function peek(
  chunks: AsyncIterable<Uint8Array>,
  length: number,
): Promise<{ head: Uint8Array; all: AsyncGenerator<Uint8Array> }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const taken: Uint8Array[] = [];
  const head: number[] = [];
  while (head.length < length) {
    const next = await iterator.next();
    if (next.done) break;
    taken.push(next.value);
    head.push(...next.value.subarray(0, length - head.length));
  }
  async function* all(): AsyncGenerator<Uint8Array> {
    yield* taken;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head: Uint8Array.from(head), all: all() };
}
