/** Finds the paths of the names that SAX2 reports. Without namespaces, it gives only qualified names. */
import type { Attributes } from '../../parser';
import type { PathNode } from '../structure/path-node';

export const findElement = (
  parent: PathNode,
  uri: string,
  localName: string,
  qName: string,
): PathNode | undefined => parent.find(false, uri, localName || qName);

export function findAttribute(
  element: PathNode,
  attributes: Attributes,
  index: number,
): PathNode | undefined {
  const name = attributes.getLocalName(index) || (attributes.getQName(index) ?? '');
  return element.find(true, attributes.getURI(index) ?? '', name);
}
