/** Text and values written so that libxml2 reads exactly those characters. */
const IN_TEXT = /[&<>\r]/g;
const IN_VALUE = /[&<"\t\n\r]/g;
const reference = (character: string): string => `&#${character.charCodeAt(0)};`;

export const escaped = (text: string): string => text.replace(IN_TEXT, reference);

export const quoted = (value: string): string => `"${value.replace(IN_VALUE, reference)}"`;

/** With its leading space. It is empty where a prefix is undeclared, which XML 1.0 cannot do. */
export const declaration = (prefix: string, uri: string): string =>
  uri || !prefix ? ` xmlns${prefix && ':'}${prefix}=${quoted(uri)}` : '';
