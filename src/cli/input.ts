import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { ByteSource, type Bytes } from '../io/byte-source';
import { download, isHttpUrl, withoutCredentials, type DownloadLimits } from '../io/download';
import { fileBytes } from '../io/node/file-bytes';
import { readLocalEntity } from '../io/node/local-entities';
import { temporary } from '../io/node/temporary';
import type { Source } from '../io/source';
import { StreamSource } from '../io/stream-source';
import type { ParserOptions } from '../parser';
import type { Limits } from '../parser/problems';

/** The flags that every command takes. */
export interface InputFlags extends Limits, DownloadLimits {
  readonly namespaces: boolean;
  readonly fragment?: boolean;
  readonly external?: boolean;
  readonly encoding?: string;
}

export interface InputFile {
  /** As given on the command line, but for a URL's credentials. */
  readonly name: string;
  readonly source: Source;
  /** Missing for input that comes only once, unless the command reads twice. */
  readonly bytes?: Bytes;
  readonly options: ParserOptions;
}

export const shownName = (name: string): string =>
  isHttpUrl(name) ? withoutCredentials(name) : name;

/** Opens a file, a URL or `-`. What comes only once goes through a temporary file if `readTwice`. */
export async function openInput(
  name: string,
  flags: InputFlags,
  readTwice = false,
): Promise<InputFile> {
  let { encoding } = flags;
  let chunks: AsyncIterable<Uint8Array> | undefined;
  if (name === '-') chunks = process.stdin;
  else if (isHttpUrl(name)) {
    const response = await download(name, flags);
    chunks = response.chunks;
    encoding = response.charset;
  } else if (!(await stat(name)).isFile()) chunks = createReadStream(name);

  let content: Pick<InputFile, 'source' | 'bytes'>;
  if (chunks && !readTwice) content = { source: new StreamSource(chunks, encoding) };
  else {
    const bytes = await fileBytes(chunks ? await spool(chunks) : name);
    content = { source: new ByteSource(bytes, encoding), bytes };
  }
  const systemId = isHttpUrl(name) ? shownName(name) : pathToFileURL(name).href;
  return {
    name: shownName(name),
    ...content,
    options: { ...flags, systemId, resolveEntity: flags.external ? readLocalEntity : undefined },
  };
}

async function spool(chunks: AsyncIterable<Uint8Array>): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'xml-trace-'));
  temporary(folder);
  const path = join(folder, 'input.xml');
  await pipeline(chunks, createWriteStream(path));
  return path;
}
