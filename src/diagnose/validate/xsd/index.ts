/** Validation against XML Schema 1.0. Our parser reads, libxml2 judges, and we place and word its errors. */
import { LibxmlFailed } from '../../../io/libxml/client';
import { validityProblem, type Problem } from '../../../parser/problems';
import { ORIGIN, grouped, type Range } from '../../../parser/text';
import type { Grammar, ValidationRequest } from '../request';
import { documentProblems, elementsIn } from './document-faults';
import type { Locate } from './locate';
import { placesOf, rootName } from './places';
import { plainXml } from './plain-xml';
import {
  faultsOfCompiling,
  faultsOfReading,
  problemOfSchema,
  type SchemaFault,
} from './schema-faults';
import { SchemaSet } from './schema-set';

export type { Locate, SchemaContent, NotLocated } from './locate';

/** The longest document, in characters. libxml2's tree takes about 11 bytes for each. */
export const MOST_FOR_SCHEMA = 50_000_000;
/** The same, for a check after each edit. */
export const MOST_FOR_SCHEMA_WHILE_TYPING = 2_000_000;

/**
 * The problems of a document under all of `schemas` together. A document that is not well-formed has
 * none. Throws `Cancelled` if the request's pace is cancelled.
 */
export async function schemaProblems(
  request: ValidationRequest,
  schemas: readonly Grammar[],
  locate: Locate,
): Promise<Problem[]> {
  if (schemas.length === 0) return [];
  const refuse = async (why: string): Promise<Problem[]> => {
    const range = schemas[0].range ?? (await fallbackRange(request));
    const message = `This document was not validated against its schema, because ${why}.`;
    return [validityProblem('not-validated', range, message)];
  };
  const document = await plainXml(request, request.mostForSchema);
  switch (document.kind) {
    case 'malformed':
      return [];
    case 'too-long':
      return refuse(`it is longer than the limit of ${grouped(request.mostForSchema)} characters`);
    case 'many-roots':
      return refuse('it does not have exactly one root element');
    case 'unread-entity':
      return refuse(`the entity ${document.reference} was not read`);
  }
  try {
    return await validate(request, document.xml, await SchemaSet.of(request, schemas, locate));
  } catch (error) {
    if (error instanceof LibxmlFailed) return refuse(error.message);
    throw error;
  }
}

async function validate(
  request: ValidationRequest,
  xml: string,
  set: SchemaSet,
): Promise<Problem[]> {
  const early = faultsOfReading(set);
  if (early.length > 0) return problemsOfSchemas(request, early);
  const result = await request.libxml.run('validate', { xml, files: set.files() }, request.pace);
  if (result.kind === 'broken-schema')
    return problemsOfSchemas(request, faultsOfCompiling(set, result.faults));
  const wanted = elementsIn(result);
  if (wanted.length === 0) return [];
  const files = [...set.members.values()].map(({ file }) => file);
  return documentProblems(result, await placesOf(request, wanted), files);
}

async function problemsOfSchemas(
  request: ValidationRequest,
  faults: readonly SchemaFault[],
): Promise<Problem[]> {
  const fallback = await fallbackRange(request);
  return Promise.all(faults.map((fault) => problemOfSchema(fault, fallback, request.pace)));
}

async function fallbackRange(request: ValidationRequest): Promise<Range> {
  return (await rootName(request)) ?? { start: ORIGIN, end: ORIGIN };
}
