// The parsers that are timed, each on a document that is already a string.
import { SAXParser } from 'sax';
import { SaxesParser } from 'saxes';
import { Pace } from '../../src/io/pace';
import { TextSource } from '../../src/io/text-source';
import { XMLReader } from '../../src/parser';
import { BuiltinTrace } from '../../src/trace/engines/builtin';
import { countErrors } from '../../src/trace/trace';

/** Every handler adds to this what it reads, so that no work can be left out. */
let read = 0;

function readTag({ uri, local, name, attributes }) {
  read += uri.length + local.length + name.length;
  for (const key in attributes) read += attributes[key].name.length + attributes[key].value.length;
}
const readText = (text) => void (read += text.length);

function sax(text, handlers) {
  const parser = new SAXParser(true, { xmlns: true, position: true, maxBufferLength: Infinity });
  parser.onerror = (error) => {
    throw error;
  };
  Object.assign(parser, handlers).write(text).close();
}

function saxes(text, handlers = {}) {
  const parser = new SaxesParser({ xmlns: true, position: true });
  for (const [event, handler] of Object.entries(handlers)) parser.on(event, handler);
  parser.write(text).close();
}

const HANDLER = {
  startElement(uri, localName, qName, attributes) {
    read += uri.length + localName.length + qName.length;
    for (let i = 0; i < attributes.getLength(); i++)
      read += attributes.getQName(i).length + attributes.getValue(i).length;
  },
  endElement: (_uri, _localName, qName) => readText(qName),
  characters: readText,
  ignorableWhitespace: readText,
  comment: readText,
};

export const CONTENDERS = {
  check: {
    async ours(text) {
      const trace = new BuiltinTrace(new TextSource(text));
      await trace.run(new Pace());
      if (countErrors(trace) > 0) throw new Error('The document is not well-formed.');
    },
    sax: (text) => sax(text),
    saxes: (text) => saxes(text),
  },
  callbacks: {
    ours: (text) => new XMLReader().setHandler(HANDLER).parse(text),
    sax: (text) =>
      sax(text, {
        onopentag: readTag,
        onclosetag: readText,
        ontext: readText,
        oncdata: readText,
        oncomment: readText,
      }),
    saxes: (text) =>
      saxes(text, {
        opentag: readTag,
        closetag: ({ name }) => readText(name),
        text: readText,
        cdata: readText,
        comment: readText,
      }),
  },
};

export const charactersRead = () => read;
