export { codecAfter, type Codec } from './bytes/codec';
/** Entry: bytes to text. */
export { badByteProblem, firstBadByte } from './bytes/bad-bytes';
export { codecFor, encodingKey } from './bytes/codecs';
export { Decoder } from './bytes/decoder';
export { detect, type Decoding } from './bytes/detect';
