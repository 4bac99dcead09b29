import type { ValidityCode } from '../../parser/problems';

export const VALIDITY_EXPLANATIONS: Record<ValidityCode, { cause: string; fix: string }> = {
  'wrong-root': {
    cause: 'The DOCTYPE names another root element, or the schema has no such top-level element.',
    fix: 'Correct the name or its namespace, or name the right grammar.',
  },
  'undeclared-element': {
    cause: 'The grammar does not declare this element.',
    fix: 'Correct its name, or declare it.',
  },
  'unexpected-element': {
    cause:
      'The grammar does not allow this element here. It may be out of order, one too many, or after one that is missing.',
    fix: 'Move, rename or remove it, or add what must come before it.',
  },
  'missing-element': {
    cause: 'The element ends before a child that its grammar requires.',
    fix: 'Add that child.',
  },
  'unexpected-text': {
    cause: 'The grammar allows only elements here, or no content at all.',
    fix: 'Remove the text, or put it in an element.',
  },
  'unexpected-attribute': {
    cause: 'The grammar does not allow this attribute on this element.',
    fix: 'Correct its name, remove it, or declare it.',
  },
  'missing-attribute': {
    cause: 'The grammar requires an attribute that this element lacks.',
    fix: 'Add the attribute.',
  },
  'invalid-value': {
    cause: 'The value does not fit its declared type, list of choices or fixed value.',
    fix: 'Write a value that is allowed.',
  },
  'duplicate-id': {
    cause: 'An ID or a key must be unique.',
    fix: 'Change one of the two.',
  },
  'dangling-reference': {
    cause: 'An IDREF or a key reference names something that the document does not have.',
    fix: 'Correct it, or add what it refers to.',
  },
  invalid: {
    cause: 'The document breaks another rule of its grammar, which the message names.',
    fix: 'Change the document or the grammar.',
  },
  'invalid-dtd': {
    cause:
      'The DTD itself breaks a validity constraint, for example by declaring an element twice.',
    fix: 'Correct the declaration.',
  },
  'no-grammar': {
    cause: 'Validation was asked for, but nothing names a DTD or a schema for this document.',
    fix: 'Name one in the document, in a file association, or with `--schema`.',
  },
  'grammar-not-read': {
    cause: 'A DTD, schema or catalog is not where it is said to be, or may not be read.',
    fix: 'Correct the location, or map it in a catalog.',
  },
  'remote-grammar': {
    cause: 'The grammar is on a network, and a document never causes a request.',
    fix: 'Download it with the quick fix, or map it to a local file in a catalog.',
  },
  'schema-error': {
    cause: 'The schema does not compile, so nothing was validated.',
    fix: 'Correct the schema at the place that is linked.',
  },
  'needs-xsd-1-1': {
    cause: 'The schema uses XSD 1.1, such as `xs:assert`. Only XSD 1.0 is supported.',
    fix: 'Use a version of the schema for XSD 1.0, or another validator.',
  },
  'not-validated': {
    cause:
      'The document is past the limit on size or time for XML Schema, or the validator could not start.',
    fix: 'Split the document, or use the command, whose limits are higher.',
  },
  'partly-validated': {
    cause:
      'Some of the document was not checked, such as the siblings after an unexpected element.',
    fix: 'Mend the error before it, and the rest is checked.',
  },
};
