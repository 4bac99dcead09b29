/** Which file a reference leads to, and what that file may refer to in turn. */
import type { ParserOptions } from '../../parser';
import { Catalogs, type Mapping, type ReadNow } from './catalogs';
import { CatalogError } from './entries';

export interface Reference {
  /** As written. */
  readonly systemId: string;
  readonly publicId?: string | null;
  readonly baseURI: string | null | undefined;
}

export interface Located {
  /** The reference, made absolute. */
  readonly location: string;
  /** The URL to read. Missing if it is only on a network. */
  readonly file?: string;
  /**
   * What the file's own references are relative to. For a copy of something on a network this is
   * still its address there, so that it reaches only what a catalog maps.
   */
  readonly base: string;
}

export const isRemote = (url: string): boolean => /^(https?|ftp):/i.test(url);

const NOT_FROM_A_NETWORK = 'only a local document may refer to local files.';

function absolute({ systemId, baseURI }: Reference): string | undefined {
  const id = /^[a-z]:[\\/]/i.test(systemId) ? `file:///${systemId}` : systemId;
  if (URL.canParse(id, baseURI ?? undefined)) return new URL(id, baseURI ?? undefined).href;
  return undefined;
}

/** An Error is a refusal, with its reason. A broken catalog throws. */
export function locate(catalogs: Catalogs, reference: Reference): Located | Error {
  const { systemId, publicId, baseURI } = reference;
  const location = absolute(reference);
  const remoteBase = baseURI && isRemote(baseURI) ? baseURI : undefined;
  if (remoteBase && location?.startsWith('file:')) return new Error(NOT_FROM_A_NETWORK);

  for (const address of new Set([location ?? systemId, systemId])) {
    const mapping = catalogs.externalId(publicId, address) ?? catalogs.uri(address);
    const remote = location && isRemote(location) ? location : remoteBase;
    if (mapping) return mapped(catalogs, mapping, location ?? systemId, remote);
  }
  if (!location) return new Error('it is no valid address, or the document is not saved.');
  if (isRemote(location)) return { location, base: location };
  if (remoteBase) return new Error(NOT_FROM_A_NETWORK);
  return mapped(catalogs, { target: location }, location);
}

/** The file that a catalog has for a namespace. Catalogs list those as URIs or as system ids. */
export function locateNamespace(catalogs: Catalogs, namespace: string): Located | undefined {
  const mapping = catalogs.uri(namespace) ?? catalogs.externalId(null, namespace);
  return mapping && mapped(catalogs, mapping, mapping.target);
}

function mapped(catalogs: Catalogs, mapping: Mapping, location: string, remote?: string): Located {
  const { target } = mapping;
  if (isRemote(target)) return { location: target, base: target };
  const origin = mapping.origin ?? catalogs.originOf(target);
  return { location, file: target, base: origin ?? remote ?? target };
}

/** Reads DTDs and entities through catalogs. Those are read once, so make a new one when they change. */
export function catalogResolver(
  catalogUrls: readonly string[],
  read: ReadNow,
): NonNullable<ParserOptions['resolveEntity']> {
  const catalogs = new Catalogs(catalogUrls, read);
  return (id) => {
    try {
      const found = locate(catalogs, id);
      if (found instanceof Error) return found;
      if (!found.file) return new Error('only local files are read, and no catalog maps it.');
      if (found.file === found.location && !id.baseURI?.startsWith('file:'))
        return new Error(NOT_FROM_A_NETWORK);
      const content = read(found.file);
      return content instanceof Error ? content : { content, systemId: found.base };
    } catch (error) {
      if (error instanceof CatalogError) return error;
      throw error;
    }
  };
}
