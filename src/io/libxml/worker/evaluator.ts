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

interface Found {
  readonly nodes: Set<Pointer>;
  readonly namespaces: NamespaceNode[];
  value?: number | string | boolean;
}

/** Evaluates XPath. It keeps the last document, so that the next expression needs no parse. */
export class Evaluator {
  private kept: { readonly key: number; readonly tree: Tree; readonly nodes: number } | undefined;

  constructor(private readonly heap: Heap) {}

  run({ key, xml, stages, namespaces }: QueryJob): QueryResult {
    if (this.kept?.key !== key) {
      if (xml === undefined) return { kind: 'needs-document' };
      this.kept?.tree.free();
      this.kept = undefined;
      const tree = Tree.parse(this.heap, xml);
      this.kept = { key, tree, nodes: tree.numberAllNodes() };
    }
    const { tree, nodes } = this.kept;
    const context = this.contextOf(tree.doc, namespaces);
    const value = this.evaluate(stages, tree.doc, context);
    this.heap.c._xmlXPathFreeContext(context);
    return { kind: 'evaluated', value, nodes };
  }

  private contextOf(doc: Pointer, namespaces: QueryJob['namespaces']): Pointer {
    const { heap } = this;
    const context = heap.c._xmlXPathNewContext(doc);
    for (const [prefix, uri] of namespaces)
      heap.withText(prefix, (name) =>
        heap.withText(uri, (href) => heap.c._xmlXPathRegisterNs(context, name, href)),
      );
    return context;
  }

  private evaluate(stages: readonly string[], root: Pointer, context: Pointer): XPathValue {
    const { heap } = this;
    let found: Found = { nodes: new Set([root]), namespaces: [] };
    for (const stage of stages) {
      const compiled = heap.withText(stage, (text) => heap.c._xmlXPathCtxtCompile(context, text));
      const starts = found.nodes;
      found = { nodes: new Set(), namespaces: [] };
      for (const start of starts) {
        heap.c._xmlXPathSetContextNode(start, context);
        const object = compiled && heap.c._xmlXPathCompiledEval(compiled, context);
        if (!object) throw new Error('the expression or its result is too large');
        this.gather(object, found);
        heap.c._xmlXPathFreeObject(object);
      }
      heap.c._xmlXPathFreeCompExpr(compiled);
    }
    const indexes = Int32Array.from(found.nodes, (node) => heap.field(node, NODE.private));
    // libxml2 takes xmlns="" for a node.
    return found.value ?? { indexes, namespaces: found.namespaces.filter(({ uri }) => uri) };
  }

  private gather(object: Pointer, found: Found): void {
    const { heap } = this;
    const type = heap.field(object, XPATH_OBJECT.type);
    if (type === XPATH_TYPES.boolean) found.value = heap.field(object, XPATH_OBJECT.boolval) !== 0;
    else if (type === XPATH_TYPES.string) found.value = heap.text(object, XPATH_OBJECT.stringval);
    else if (type === XPATH_TYPES.number)
      found.value = heap.c.getValue(object + XPATH_OBJECT.floatval, 'double');
    else this.gatherNodes(heap.field(object, XPATH_OBJECT.nodesetval), found);
  }

  private gatherNodes(set: Pointer, { nodes, namespaces }: Found): void {
    const { heap } = this;
    for (let i = 0; set && i < heap.field(set, NODE_SET.nodeNr); i++) {
      const node = heap.field(heap.field(set, NODE_SET.nodeTab), i * POINTER_SIZE);
      if (heap.field(node, NODE.type) !== NODE_TYPES.namespace) nodes.add(node);
      else
        namespaces.push({
          // In a node set, `next` is the element.
          element: heap.field(heap.field(node, NAMESPACE.next), NODE.private),
          prefix: heap.text(node, NAMESPACE.prefix),
          uri: heap.text(node, NAMESPACE.href),
        });
    }
  }
}
