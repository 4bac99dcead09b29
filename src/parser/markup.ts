/** Entry: names, references and tags in a plain string, without a parse. */
export { detach, isBlank, nameEnd, nameTokenEnd, spaceStart } from './base/chars';
export { readReference } from './grammar/reference';
export { indentAt, roughTags, type RoughTag } from './recovery/lookahead';
