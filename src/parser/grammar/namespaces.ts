/** Namespaces in XML 1.0 and 1.1. */
import { detach } from '../base/chars';
import type { AttributeSlot } from '../scanner/attributes';
import { XMLNS_NAMESPACE, XML_NAMESPACE, type Binding } from '../scanner/bindings';
import type { OpenElement } from '../scanner/elements';
import type { Name } from '../scanner/names';
import type { State } from '../scanner/state';
import { dropRepeats } from './unique-attributes';

/** Declares the tag's namespaces and resolves its attributes. Returns the scope inside the tag. */
export function bindAttributes(s: State, outer: Binding): Binding {
  const { slots, length } = s.attributes;
  let scope = outer;
  for (let i = 0; i < length; i++) {
    if (slots[i].name.declaresNamespace) scope = declare(s, slots[i], scope);
  }

  let firstPrefix = '';
  let severalPrefixes = false;
  for (let i = 0; i < length; i++) {
    const slot = slots[i];
    const { name } = slot;
    if (name.declaresNamespace || name.isPlain) continue;
    slot.uri = name.scope === scope ? name.uri : (resolve(s, name, scope, slot.start) ?? '');
    if (firstPrefix === '') firstPrefix = name.prefix;
    else if (name.prefix !== firstPrefix) severalPrefixes = true;
  }
  if (severalPrefixes)
    dropRepeats(s, ({ uri, name }) => (uri ? `${name.localName} ${uri}` : name.qName));
  return scope;
}

/** The namespace of the element, or nothing if its name is at fault. */
export function elementUri(s: State, name: Name, scope: Binding): string | undefined {
  if (name.prefix !== 'xmlns') return resolve(s, name, scope, s.start + 1);
  const end = s.start + 1 + name.qName.length;
  s.fail('bad-qualified-name', s.start + 1, end, name.qName, 'no element has the prefix "xmlns"');
  return undefined;
}

/** Undoes the declarations of an element that ends. */
export function unbind(s: State, { scope, parent }: OpenElement): void {
  for (let each: Binding | undefined = scope; each && each !== parent.scope; each = each.outer) {
    s.prefixes.unbind(each);
    // An element after the root is a fault already, and that explains its use of the root's prefixes.
    if (parent.depth === 0) s.suppress(`${each.prefix}:`);
  }
}

/** QName ::= (NCName ':')? NCName. `at` is where it stands, or -1 for a default from the DTD. */
function resolve(s: State, name: Name, scope: Binding, at: number): string | undefined {
  const uri = s.prefixes.get(name.prefix) ?? '';
  if (name.isQualified && (uri !== '' || name.prefix === '')) {
    name.scope = scope;
    return (name.uri = uri);
  }
  const start = at < 0 ? s.start : at;
  const end = at < 0 ? start + 1 : start + name.qName.length;
  if (!name.isQualified) {
    s.fail(
      'bad-qualified-name',
      start,
      end,
      name.qName,
      'one colon may stand between a prefix and a name',
    );
  } else if (!s.isSuppressed(`${name.prefix}:`)) {
    s.suppress(`${name.prefix}:`);
    const problem = s.fail('undeclared-prefix', start, end, name.prefix);
    problem.detail = { kind: 'undeclared-prefix', prefix: name.prefix };
  }
  return undefined;
}

function declare(s: State, slot: AttributeSlot, outer: Binding): Binding {
  const prefix = slot.name.prefix === '' ? '' : slot.name.localName;
  const uri = detach(s.attributeValue(slot));
  const fault = whyNotBindable(prefix, uri, s.xml11);
  if (fault) {
    const [start, end] = slot.start < 0 ? [s.start, s.start + 1] : [slot.start, slot.valueEnd + 1];
    s.fail('bad-namespace-declaration', start, end, slot.name.qName, fault);
    s.suppress(`${prefix}:`);
  }
  if (fault || prefix === 'xml') return outer;
  const binding = { prefix, uri, shadowed: s.prefixes.get(prefix), outer };
  s.prefixes.bind(binding);
  return binding;
}

function whyNotBindable(prefix: string, uri: string, xml11: boolean): string | undefined {
  if (prefix === 'xmlns') return 'declares a reserved prefix';
  if (prefix === 'xml') return uri === XML_NAMESPACE ? undefined : `can only be ${XML_NAMESPACE}`;
  if (uri === XML_NAMESPACE || uri === XMLNS_NAMESPACE)
    return `declares the reserved namespace ${uri}`;
  if (prefix !== '' && uri === '' && !xml11)
    return 'is empty, but in XML 1.0 a prefix needs a namespace';
  return undefined;
}
