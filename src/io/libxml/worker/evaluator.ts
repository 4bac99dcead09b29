import type { NamespaceNode, QueryJob, QueryResult, XPathValue } from '../protocol';
import type { Heap, Pointer } from './heap';
import {
  NAMESPACE,
  NODE,
  NODE_SET,
  NODE_TYPES,
  POINTER_SIZE,
  XPATH_OBJECT,
  XPATH_TYPES,
} from './structs';
import { Tree } from './tree';

/** Evaluates XPath. It keeps the last document, so that the next expression needs no parse. */
export class Evaluator {
  private kept: { readonly key: number; readonly tree: Tree; readonly nodes: number } | undefined;

  constructor(private readonly heap: Heap) {}

  run({ key, xml, expression, namespaces }: QueryJob): QueryResult {
    if (this.kept?.key !== key) {
      if (xml === undefined) return { kind: 'needs-document' };
      this.kept?.tree.free();
      this.kept = undefined;
      const tree = Tree.parse(this.heap, xml);
      this.kept = { key, tree, nodes: tree.numberAllNodes() };
    }
    const { tree, nodes } = this.kept;
    const context = this.contextOf(tree.doc, namespaces);
    const value = this.evaluate(expression, context);
    this.heap.c._xmlXPathFreeContext(context);
    return { kind: 'evaluated', value, nodes };
  }

  private contextOf(doc: Pointer, namespaces: QueryJob['namespaces']): Pointer {
    const { heap } = this;
    const context = heap.c._xmlXPathNewContext(doc);
    heap.c._xmlXPathSetContextNode(doc, context);
    for (const [prefix, uri] of namespaces)
      heap.withText(prefix, (name) =>
        heap.withText(uri, (href) => heap.c._xmlXPathRegisterNs(context, name, href)),
      );
    return context;
  }

  private evaluate(expression: string, context: Pointer): XPathValue {
    const { heap } = this;
    const compiled = heap.withText(expression, (text) =>
      heap.c._xmlXPathCtxtCompile(context, text),
    );
    const object = compiled && heap.c._xmlXPathCompiledEval(compiled, context);
    if (!object) throw new Error('the expression or its result is too large');
    const value = this.valueOf(object);
    heap.c._xmlXPathFreeObject(object);
    heap.c._xmlXPathFreeCompExpr(compiled);
    return value;
  }

  private valueOf(object: Pointer): XPathValue {
    const { heap } = this;
    switch (heap.field(object, XPATH_OBJECT.type)) {
      case XPATH_TYPES.boolean:
        return heap.field(object, XPATH_OBJECT.boolval) !== 0;
      case XPATH_TYPES.number:
        return heap.c.getValue(object + XPATH_OBJECT.floatval, 'double');
      case XPATH_TYPES.string:
        return heap.text(object, XPATH_OBJECT.stringval);
      default:
        return this.nodesOf(heap.field(object, XPATH_OBJECT.nodesetval));
    }
  }

  private nodesOf(set: Pointer): XPathValue {
    const { heap } = this;
    const indexes: number[] = [];
    const namespaces: NamespaceNode[] = [];
    for (let i = 0; set && i < heap.field(set, NODE_SET.nodeNr); i++) {
      const node = heap.field(heap.field(set, NODE_SET.nodeTab), i * POINTER_SIZE);
      if (heap.field(node, NODE.type) !== NODE_TYPES.namespace)
        indexes.push(heap.field(node, NODE.private));
      else
        namespaces.push({
          // In a node set, `next` is the element.
          element: heap.field(heap.field(node, NAMESPACE.next), NODE.private),
          prefix: heap.text(node, NAMESPACE.prefix),
          uri: heap.text(node, NAMESPACE.href),
        });
    }
    // libxml2 takes xmlns="" for a node.
    return { indexes: Int32Array.from(indexes), namespaces: namespaces.filter(({ uri }) => uri) };
  }
}
