/** A DTD and a schema share these codes, and word their own messages. */
export const VALIDITY_CODES = [
  // The document breaks its grammar
  'wrong-root',
  'undeclared-element',
  'unexpected-element',
  'missing-element',
  'unexpected-text',
  'unexpected-attribute',
  'missing-attribute',
  'invalid-value',
  'duplicate-id',
  'dangling-reference',
  'invalid',
  'invalid-dtd',
  // It could not be held to one
  'no-grammar',
  'grammar-not-read',
  'remote-grammar',
  'schema-error',
  'needs-xsd-1-1',
  'not-validated',
  // A warning
  'partly-validated',
] as const;

export type ValidityCode = (typeof VALIDITY_CODES)[number];
