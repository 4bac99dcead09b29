/** How the TypeScript handler gets text from bytes. Version 1 of `sax` takes each chunk for whole UTF-8. */

const DECLARED = String.raw`/^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)/.exec(head)?.[1] ?? 'utf-8'`;

/** `textOf` and its helpers. `encoding` is a literal that takes the place of the declared one. */
export const decoding = (encoding: string | undefined): string =>
  String.raw`function encodingOf(head: string): string {
  if (/^(\xff\xfe|<\0|\0\0)\0\0|^\0\0/.test(head)) throw new Error('Node.js cannot read UTF-32.');
  if (/^(\xff\xfe|<\0)/.test(head)) return 'utf-16le';
  if (/^(\xfe\xff|\0<)/.test(head)) return 'utf-16be';
  if (head.startsWith('\xef\xbb\xbf')) return 'utf-8';
  return ${encoding ?? DECLARED};
}

/** Decodes chunk after chunk, and stops at bytes that it would have to guess. No chunk is the end. */
function decoderFor(head: Buffer): (chunk?: Uint8Array) => string {
  const label = encodingOf(head.toString('latin1', 0, 1024));
  // Files labelled GB2312 or GBK are commonly written in a superset.
  const decoder = new TextDecoder(/gb_?(k|2312)/i.test(label) ? 'gb18030' : label, { fatal: true });
  return (chunk) => {
    const text = decoder.decode(chunk, { stream: chunk !== undefined });
    if (/big5|euc-kr/.test(decoder.encoding) && /[\x80-\x9f\ue000-\uf8ff]/.test(text)) {
      throw new Error('Node.js lacks some of these ' + label + ' characters. Save the file as UTF-8.');
    }
    if (!chunk || !/8859|^l(atin)?\d/i.test(label)) return text;
    // TextDecoder takes some of ISO 8859 for Windows code pages, which have signs in place of controls.
    return text.replace(/[^\0-\xff]/g, (sign, i: number) =>
      chunk[i] < 0xa0 ? String.fromCharCode(chunk[i]) : sign,
    );
  };
}

/** The input as text, wherever its chunks end. */
async function* textOf(input: AsyncIterable<string | Uint8Array>): AsyncIterable<string> {
  let head = Buffer.alloc(0);
  let decode: ReturnType<typeof decoderFor> | undefined;
  for await (const chunk of input) {
    if (typeof chunk === 'string') yield chunk;
    else if (decode) yield decode(chunk);
    else {
      head = Buffer.concat([head, chunk]);
      if (head.length < 1024) continue;
      decode = decoderFor(head);
      yield decode(head);
    }
  }
  if (!decode) {
    decode = decoderFor(head);
    yield decode(head);
  }
  yield decode();
}`;
