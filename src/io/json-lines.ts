import { escapeInvisible } from '../parser/text';

/** JSON on one line, without the characters that JSON allows but a terminal would obey. */
export const jsonLine = (value: unknown): string => `${escapeInvisible(JSON.stringify(value))}\n`;
