const SAX = 'http://xml.org/sax/features';
const XERCES = 'http://apache.org/xml/features';

/** The features that `XMLReader` knows. */
export const Feature = {
  namespaces: `${SAX}/namespaces`,
  prefixes: `${SAX}/namespace-prefixes`,
  validation: `${SAX}/validation`,
  generalEntities: `${SAX}/external-general-entities`,
  parameterEntities: `${SAX}/external-parameter-entities`,
  resolveDtdUris: `${SAX}/resolve-dtd-uris`,
  continueAfterError: `${XERCES}/continue-after-fatal-error`,
  disallowDoctype: `${XERCES}/disallow-doctype-decl`,
  loadExternalDtd: `${XERCES}/nonvalidating/load-external-dtd`,
  secureProcessing: 'http://javax.xml.XMLConstants/feature/secure-processing',
};

const ON_BY_DEFAULT = [Feature.namespaces, Feature.loadExternalDtd, Feature.secureProcessing];

export const defaultFeatures = (): Map<string, boolean> =>
  new Map(Object.values(Feature).map((name) => [name, ON_BY_DEFAULT.includes(name)]));
