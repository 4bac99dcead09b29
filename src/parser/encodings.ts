export { codecAfter, type Codec } from './bytes/codec';
/** Entry: bytes to text. */
export { badByteProblem, strayByteProblem } from './bytes/bad-bytes';
export { codecFor, encodingKey } from './bytes/codecs';
export { Decoder } from './bytes/decoder';
export { detect, type Decoding } from './bytes/detect';
export { WordTally, firstBadByte } from './bytes/sound-text';
