/** libxml2 writes a name as `{uri}name`. A message writes it as the document would. */
import { XML_NAMESPACE } from '../../../parser/engine';

export { expandedName } from '../../../io/libxml/protocol';

export function splitName(expanded: string): { uri: string; localName: string } {
  const end = expanded.lastIndexOf('}');
  return { uri: expanded.slice(1, Math.max(1, end)), localName: expanded.slice(end + 1) };
}

/** How to write a name where these prefixes are bound, if it can be written there. */
export function qualified(
  expanded: string,
  namespaces: ReadonlyMap<string, string>,
  kind: 'element' | 'attribute',
): string | undefined {
  const { uri, localName } = splitName(expanded);
  if (uri === ((kind === 'element' && namespaces.get('')) || '')) return localName;
  if (uri === XML_NAMESPACE) return `xml:${localName}`;
  const binding = [...namespaces].find(([prefix, bound]) => prefix && uri && bound === uri);
  return binding && `${binding[0]}:${localName}`;
}

export const namespaceWords = (uri: string): string =>
  uri ? `the namespace ${uri}` : 'no namespace';
