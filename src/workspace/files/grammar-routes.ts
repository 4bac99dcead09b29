interface Place {
  readonly scheme: string;
  readonly authority: string;
}

/**
 * How the editor reads a schema, DTD or catalog, if it may. `home` is the document's folder. The web
 * host has no disk, so there a local folder is the workspace's file system, though its scheme is `file`.
 */
export function routeTo(
  file: Place,
  home: Place,
  hasDisk: boolean,
): 'disk' | 'workspace' | undefined {
  if (file.scheme === 'file' && hasDisk) return 'disk';
  const isAtHome = file.scheme === home.scheme && file.authority === home.authority;
  return isAtHome && !/^https?$/.test(file.scheme) ? 'workspace' : undefined;
}
