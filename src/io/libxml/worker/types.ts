/** What libxml2's messages leave out, read from an `xmlSchemaValidCtxt` while it reports an error. */
import { expandedName } from '../protocol';
import type { Heap, Pointer } from './heap';
import {
  ATTRIBUTE_USE,
  ITEM_LIST,
  NODE_INFO,
  POINTER_SIZE,
  SCHEMA_ATTRIBUTE,
  SCHEMA_TYPE,
  SCHEMA_TYPES,
  VALID_CONTEXT,
} from './structs';

/** Those of the type of the current element. */
export function allowedAttributes(heap: Heap, context: Pointer): string[] {
  const depth = heap.field(context, VALID_CONTEXT.depth);
  const info = heap.field(heap.field(context, VALID_CONTEXT.elemInfos), depth * POINTER_SIZE);
  const type = heap.field(info, NODE_INFO.typeDef);
  const uses = type && heap.field(type, SCHEMA_TYPE.attrUses);
  return Array.from({ length: uses && heap.field(uses, ITEM_LIST.nbItems) }, (_, index) => {
    const use = heap.field(heap.field(uses, ITEM_LIST.items), index * POINTER_SIZE);
    const declaration = heap.field(use, ATTRIBUTE_USE.attrDecl);
    return expandedName(
      heap.text(declaration, SCHEMA_ATTRIBUTE.targetNamespace),
      heap.text(declaration, SCHEMA_ATTRIBUTE.name),
    );
  });
}

/** The built-in type from which that of the current element or attribute derives. A list has none. */
export function builtInType(heap: Heap, context: Pointer): string | undefined {
  const info = heap.field(context, VALID_CONTEXT.inode);
  let type = info && heap.field(info, NODE_INFO.typeDef);
  while (type && heap.field(type, SCHEMA_TYPE.type) !== SCHEMA_TYPES.builtIn)
    type = heap.field(type, SCHEMA_TYPE.baseType);
  const name = type ? heap.text(type, SCHEMA_TYPE.name) : '';
  return /^(any(Simple)?Type)?$/.test(name) ? undefined : name;
}
