import type { ExternalId, ParserOptions } from '../../parser';

type Resolver = NonNullable<ParserOptions['resolveEntity']>;

/**
 * Wraps a resolver, so that `onRead` gets the URL of each local file that its result depends on:
 * the file that it read or failed to find, and the catalogs.
 */
export function reportingReads(
  resolve: Resolver,
  catalogs: readonly string[],
  onRead: (url: string) => void,
): Resolver {
  return (id, kind) => {
    const entity = resolve(id, kind);
    const found = entity instanceof Error ? undefined : entity?.systemId;
    for (const systemId of [found ?? id.systemId, ...catalogs]) {
      const file = localFile({ ...id, systemId });
      if (file) onRead(file);
    }
    return entity;
  };
}

/** Nothing on a network share is read, so nothing there is watched. */
function localFile({ systemId, baseURI }: ExternalId): string | undefined {
  if (!baseURI?.startsWith('file:') || !URL.canParse(systemId, baseURI)) return undefined;
  const { protocol, host, pathname } = new URL(systemId, baseURI);
  const isShare = host !== '' || /^\/(\/|%2f|%5c)/i.test(pathname);
  return protocol === 'file:' && !isShare ? `file://${pathname}` : undefined;
}
