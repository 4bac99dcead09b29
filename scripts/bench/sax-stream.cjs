// The peer of `xml-trace check` among Node.js programs: the sax package on a stream.
const { createReadStream } = require('node:fs');
const { SAXParser } = require('sax');

const parser = new SAXParser(true, { xmlns: true, position: true });
parser.onerror = (error) => {
  throw error;
};
createReadStream(process.argv[2], 'utf8')
  .on('data', (text) => parser.write(text))
  .on('end', () => parser.close());
