import { open, stat } from 'node:fs/promises';
import { SourceChanged, type Bytes } from '../bytes';

/** A file as it is now. It is opened for each read, so nothing has to be closed and nothing stays locked. */
export async function fileBytes(path: string): Promise<Bytes> {
  const { size, mtimeMs, ino } = await stat(path);

  async function check(): Promise<void> {
    const now = await stat(path).catch(() => undefined);
    if (!now) throw new SourceChanged('The file no longer exists.');
    if (now.size !== size || now.mtimeMs !== mtimeMs || now.ino !== ino)
      throw new SourceChanged('The file has changed on disk.');
  }

  async function read(position: number, length: number, spare?: Uint8Array): Promise<Uint8Array> {
    const bytes = spare?.length === length ? spare : Buffer.allocUnsafe(length);
    const file = await open(path).catch(async (error: unknown) => {
      await check();
      throw error;
    });
    try {
      for (let done = 0; done < length;) {
        const { bytesRead } = await file.read(bytes, done, length - done, position + done);
        if (bytesRead === 0) throw new SourceChanged('The file has changed on disk.');
        done += bytesRead;
      }
    } finally {
      await file.close();
    }
    await check();
    return bytes;
  }

  return { size, read };
}
