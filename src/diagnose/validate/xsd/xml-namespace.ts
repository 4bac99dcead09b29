import { XML_NAMESPACE } from '../../../parser/engine';
import type { SchemaContent } from './locate';
import { XSD } from './schema-file';

const TEXT = `<schema xmlns="${XSD}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><length value="0"/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="NCName">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:id"/>
    <attribute ref="xml:lang"/><attribute ref="xml:space"/>
  </attributeGroup>
</schema>`;

/** The attributes of the `xml` prefix, which most schemas import from a URL. */
export const xmlNamespaceSchema = (): SchemaContent => ({
  url: XML_NAMESPACE,
  content: new TextEncoder().encode(TEXT),
});
