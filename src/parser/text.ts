/** Entry: positions in text, and text made safe to show. It is light enough for the webview. */
export { counted, escapeInvisible, escapeUnseen, grouped, hex, shorten } from './base/describe';
export { ORIGIN, positionAfter, type Position, type Range } from './base/position';
