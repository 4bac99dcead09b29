/** A decoder that never changes, so that a file can be decoded again from any character boundary. */
export interface Codec {
  /** How many of these bytes are whole characters, if more may follow. */
  boundary(bytes: Uint8Array): number;
  decode(bytes: Uint8Array): string;
  /** Set where bytes can switch between character sets. */
  readonly shifts?: {
    /** The codec for what follows these bytes. */
    after(bytes: Uint8Array): Codec;
    /** The bytes for `text` in the place of `replaced`. Those after them keep their meaning. */
    encode(text: string, replaced: Uint8Array): Uint8Array;
  };
}

/** A byte that is not valid becomes the lone surrogate U+DC00 + byte, which the scanner reports. */
export const escapeByte = (byte: number): string => String.fromCharCode(0xdc00 + byte);

export const codecAfter = (codec: Codec, bytes: Uint8Array): Codec =>
  codec.shifts?.after(bytes) ?? codec;
