// The events of sax, each with its payload as `xml-trace events --api sax` prints it.
'use strict';

const text = (text) => ({ text });
const nothing = () => ({});
const binding = ({ prefix, uri }) => ({ prefix, uri });
const attribute = ({ name, value, prefix, local, uri }) => ({ name, value, prefix, local, uri });

function opentag({ name, prefix, local, uri, isSelfClosing, attributes }) {
  const entries = Object.entries(attributes).map(([name, each]) => [
    name,
    typeof each === 'string' ? each : attribute(each),
  ]);
  return { name, prefix, local, uri, isSelfClosing, attributes: Object.fromEntries(entries) };
}

const PAYLOADS = {
  text,
  cdata: text,
  script: text,
  comment: text,
  doctype: text,
  sgmldeclaration: text,
  processinginstruction: ({ name, body }) => ({ name, body }),
  opentagstart: ({ name }) => ({ name }),
  attribute,
  opentag,
  closetag: (name) => ({ name }),
  opencdata: nothing,
  closecdata: nothing,
  opennamespace: binding,
  closenamespace: binding,
  error: ({ message }) => ({ message: message.split('\nLine: ')[0] }),
  end: nothing,
};

/** Cuts after the first character and before the last inner space, or else in the middle. */
function piecesOf(text) {
  const characters = [...text];
  const space = characters.lastIndexOf(' ', -2);
  const cut = space > 0 ? space : Math.ceil(characters.length / 2);
  return [characters.slice(0, 1), characters.slice(1, cut), characters.slice(cut)]
    .map((piece) => piece.join(''))
    .filter(Boolean);
}

module.exports = { PAYLOADS, piecesOf };
