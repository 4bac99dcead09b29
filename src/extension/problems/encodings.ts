import { encodingKey } from '../../parser/encodings';

/** VS Code's ids for encodings, where they are not simply the XML name without punctuation. */
const NAMES: Partial<Record<string, string>> = {
  utf8: 'UTF-8',
  utf8bom: 'UTF-8',
  utf16le: 'UTF-16',
  utf16be: 'UTF-16',
  shiftjis: 'Shift_JIS',
  eucjp: 'EUC-JP',
  euckr: 'EUC-KR',
  cp950: 'Big5',
  big5hkscs: 'Big5-HKSCS',
  koi8r: 'KOI8-R',
  koi8u: 'KOI8-U',
};

const ALIASES: Partial<Record<string, string>> = {
  big5: 'cp950',
  latin1: 'iso88591',
  sjis: 'shiftjis',
  windows31j: 'shiftjis',
};

const KNOWN =
  /^(utf8|utf16[lb]e|iso8859\d+|windows(125\d|874)|gbk|gb2312|gb18030|cp(437|85[02]|86[56]))$/;

/** The name to declare for one of VS Code's encodings. */
export const encodingName = (id: string): string =>
  NAMES[id] ??
  id
    .toUpperCase()
    .replace(/^ISO8859/, 'ISO-8859-')
    .replace(/^WINDOWS/, 'windows-');

/** VS Code's id for a declared encoding, if it has that encoding. */
export function editorEncoding(name: string): string | undefined {
  const key = encodingKey(name).replace(/^cp(?=125)/, 'windows');
  return ALIASES[key] ?? (KNOWN.test(key) || Object.hasOwn(NAMES, key) ? key : undefined);
}
