import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** Where Debian's packages put them. */
const FILES = {
  'gl.xml': ['khronos-api', '/usr/share/khronos-api/gl.xml'],
  'freedesktop.org.xml': ['shared-mime-info', '/usr/share/mime/packages/freedesktop.org.xml'],
  'ssg-debian11-ds.xml': ['ssg-debian', '/usr/share/xml/scap/ssg/content/ssg-debian11-ds.xml'],
  'kanjidic2.xml': ['kanjidic-xml', '/usr/share/edict/kanjidic2.xml.gz'],
};

const FOLDER = join('.cache', 'real');

/** The paths of some real documents, by name. They are copied into .cache/real, unless they are there. */
export function realFiles(names = Object.keys(FILES)) {
  mkdirSync(FOLDER, { recursive: true });
  return Object.fromEntries(
    names.map((name) => {
      const [debian, installed] = FILES[name];
      const path = join(FOLDER, name);
      if (!existsSync(path)) {
        if (!existsSync(installed))
          throw new Error(`Install Debian's package ${debian}, or put ${name} into ${FOLDER}.`);
        const bytes = readFileSync(installed);
        writeFileSync(path, installed.endsWith('.gz') ? gunzipSync(bytes) : bytes);
      }
      return [name, path];
    }),
  );
}
