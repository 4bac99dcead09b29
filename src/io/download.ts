import { codecFor } from '../parser/encodings';
import { optionNames } from '../parser/problems';
import { grouped } from '../parser/text';

export interface DownloadLimits {
  /** After decompression. */
  readonly maxDownloadBytes: number;
  /** Without any data. */
  readonly maxDownloadWait: number;
  readonly maxRedirects: number;
}

export const DOWNLOAD_LIMITS: DownloadLimits = {
  maxDownloadBytes: 200_000_000,
  maxDownloadWait: 30,
  maxRedirects: 5,
};

export const DOWNLOAD_UNITS = {
  maxDownloadBytes: 'bytes in a download',
  maxDownloadWait: 'seconds without data',
  maxRedirects: 'redirects',
};

export class DownloadError extends Error {
  override name = 'DownloadError';

  constructor(
    message: string,
    readonly isLimit = false,
  ) {
    super(message);
  }
}

export interface Download {
  /** From the Content-Type header. By RFC 7303 it overrides the XML declaration. */
  readonly charset: string | undefined;
  readonly chunks: AsyncGenerator<Uint8Array>;
}

export const isHttpUrl = (text: string): boolean => /^https?:\/\//i.test(text);

/** Every failure, also one while the chunks are read, is a DownloadError that names its cause. */
export async function download(
  url: string,
  limits: DownloadLimits,
  signal?: AbortSignal,
): Promise<Download> {
  const controller = new AbortController();
  signal?.addEventListener('abort', () => controller.abort());
  const passed = (name: keyof DownloadLimits) =>
    new DownloadError(
      `The limit of ${grouped(limits[name])} ${DOWNLOAD_UNITS[name]} was passed. Raise it with the option ${optionNames(name)}.`,
      true,
    );

  async function patiently<T>(request: () => Promise<T>): Promise<T> {
    const timer = setTimeout(
      () => controller.abort(passed('maxDownloadWait')),
      Math.min(limits.maxDownloadWait * 1000, 2 ** 31 - 1),
    );
    try {
      return await request();
    } catch (error) {
      if (controller.signal.reason instanceof DownloadError) throw controller.signal.reason;
      throw new DownloadError(`The request failed: ${causeOf(error)}.`);
    } finally {
      clearTimeout(timer);
    }
  }
  function fail(error: DownloadError): never {
    controller.abort();
    throw error;
  }
  const get = (address: string, redirect: RequestRedirect) =>
    patiently(() =>
      fetch(address, {
        redirect,
        signal: controller.signal,
        headers: { accept: 'application/xml, text/xml, */*;q=0.5' },
      }),
    );

  let response = await get(url, 'manual');
  // A browser hides where a redirect leads, and has to follow it by itself.
  if (response.type === 'opaqueredirect') response = await get(url, 'follow');
  for (
    let redirects = 0, location;
    response.status >= 300 &&
    response.status < 400 &&
    (location = response.headers.get('location'));
  ) {
    if (++redirects > limits.maxRedirects) fail(passed('maxRedirects'));
    const next = URL.canParse(location, response.url) ? new URL(location, response.url).href : '';
    if (!isHttpUrl(next))
      fail(new DownloadError('The server redirects to an address that is not http or https.'));
    await response.body?.cancel();
    response = await get(next, 'manual');
  }
  if (!response.ok)
    fail(
      new DownloadError(
        `The server answered HTTP ${response.status} ${response.statusText}`.trim() + '.',
      ),
    );

  const charset = /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(
    response.headers.get('content-type') ?? '',
  )?.[1];
  if (charset && !codecFor(charset))
    fail(
      new DownloadError(
        `The server names the charset "${charset}", which this parser cannot read.`,
      ),
    );

  const reader = response.body?.getReader();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let size = 0; reader;) {
      const { done, value } = await patiently(() => reader.read());
      if (done) return;
      if ((size += value.length) > limits.maxDownloadBytes) fail(passed('maxDownloadBytes'));
      yield value;
    }
  }
  return { charset, chunks: chunks() };
}

/** Node says only "fetch failed", and keeps the reason in `cause`. */
function causeOf(error: unknown): string {
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  if (!(error instanceof Error)) return String(error);
  return error.cause ? causeOf(error.cause) : error.message;
}
