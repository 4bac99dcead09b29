// Tells whether a parser is being given the document.
'use strict';
const { isUtf8 } = require('node:buffer');
const { existsSync, readFileSync } = require('node:fs');
const { inFolder, plan, read } = require('./plan.cjs');

/** A program may drop a byte-order mark, and white space at either end. */
const LEAD = /^[\ufeff\xef\xbb\xbf \t\r\n]+/;

let readings;

/** The document as a program may have decoded it, rightly or wrongly, and how to do so to other text. */
function readingsOfDocument() {
  const bytes = readFileSync(plan.document);
  const encode = (text) => Buffer.from(text, isUtf8(bytes) ? 'utf8' : 'latin1');
  const wrong = ['utf8', 'latin1'].map((encoding) => ({
    text: bytes.toString(encoding),
    imitate: (text) => encode(text).toString(encoding),
  }));
  return [{ text: read('document.txt'), imitate: (text) => text }, ...wrong].map((each) => ({
    ...each,
    text: each.text.replace(LEAD, '').trimEnd(),
  }));
}

/** The chunks of one parse. */
class Input {
  #readings = (readings ??= readingsOfDocument());
  #length = 0;
  #isBytes = false;

  add(chunk) {
    this.#isBytes = chunk instanceof Uint8Array;
    const all = this.#isBytes ? Buffer.from(chunk).toString('latin1') : String(chunk);
    const piece = this.#length === 0 ? all.replace(LEAD, '') : all;
    const from = this.#length;
    this.#length += piece.length;
    this.#readings = this.#readings.filter(({ text }) => {
      const expected = text.slice(from, this.#length);
      return piece.startsWith(expected) && piece.slice(expected.length).trim() === '';
    });
  }

  get isEmpty() {
    return this.#length === 0;
  }

  get isOther() {
    return this.#readings.length === 0;
  }

  get isWhole() {
    return this.#readings.some(({ text }) => this.#length >= text.length);
  }

  /** What the parser gets in place of all this, if anything. */
  get substitute() {
    if (!hasSubstitute()) return undefined;
    const text = read('substitute.xml');
    return this.#isBytes ? text : this.#readings[0].imitate(text);
  }
}

const hasSubstitute = () => existsSync(inFolder('substitute.xml'));

module.exports = { Input, hasSubstitute };
