// Real documents that are valid, with their grammars, where Debian's packages put them.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const SSG = '/usr/share/xml/scap/ssg/content';
const SCAP = '/usr/share/openscap/schemas';
const CLDR = '/usr/share/unicode/cldr/common';
const DOCBOOK = '/usr/share/doc/docbook-xml/examples';
const SYSTEM_CATALOG = '/etc/xml/catalog';

const filesIn = (folder, pattern) =>
  existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => pattern.test(name))
        .map((name) => join(folder, name))
    : [];

/** `seeded` is the document that gets faults, and `reference` holds xmllint's arguments for it. */
export const REAL_PAIRS = [
  {
    name: 'SCAP data streams (XSD)',
    packages: 'openscap-common ssg-debian',
    files: filesIn(SSG, /-ds\.xml$/),
    schema: `${SCAP}/sds/1.3/scap-source-data-stream_1.3.xsd`,
  },
  {
    name: 'OVAL (XSD)',
    packages: 'openscap-common ssg-debian',
    files: filesIn(SSG, /-oval\.xml$/),
    schema: `${SCAP}/oval/5.11/oval-definitions-schema.xsd`,
    seeded: `${SSG}/ssg-debian11-cpe-oval.xml`,
    reference: ['--schema', `${SCAP}/oval/5.11/oval-definitions-schema.xsd`],
  },
  {
    name: 'Shibboleth and SAML (XSD)',
    packages: 'shibboleth-sp-common opensaml-schemas xmltooling-schemas',
    files: filesIn('/etc/shibboleth', /\.xml$/),
    catalogs: ['shibboleth/catalog', 'opensaml/saml20-catalog', 'xmltooling/catalog'].map(
      (name) => `/usr/share/xml/${name}.xml`,
    ),
    seeded: '/etc/shibboleth/example-metadata.xml',
    reference: ['--schema', '/usr/share/xml/opensaml/saml-schema-metadata-2.0.xsd'],
    /** xmllint does not ask a catalog for the namespace of an import. */
    imports: {
      'http://www.w3.org/TR/2002/REC-xmldsig-core-20020212/': '/usr/share/xml/xmltooling/',
      'http://www.w3.org/TR/2002/REC-xmlenc-core-20021210/': '/usr/share/xml/xmltooling/',
      'http://www.w3.org/2001/': '/usr/share/xml/xmltooling/',
    },
  },
  {
    name: 'DocBook (DTD)',
    packages: 'docbook-xml',
    files: filesIn(DOCBOOK, /\.xml$/),
    catalogs: [SYSTEM_CATALOG],
    seeded: `${DOCBOOK}/test-4.5.xml`,
    reference: ['--valid'],
  },
  {
    name: 'XHTML (DTD)',
    packages: 'w3c-sgml-lib libexpat1-dev',
    files: filesIn('/usr/share/doc/libexpat1-dev/expat.html', /^reference\.html$/),
    catalogs: [SYSTEM_CATALOG],
    seeded: '/usr/share/doc/libexpat1-dev/expat.html/reference.html',
    reference: ['--valid'],
  },
  {
    name: 'SVG (DTD)',
    packages: 'w3c-sgml-lib postgresql-common',
    files: filesIn('/usr/share/doc/postgresql-common', /\.svg$/),
    catalogs: [SYSTEM_CATALOG],
    seeded: '/usr/share/doc/postgresql-common/dependencies.svg',
    reference: ['--valid'],
  },
  {
    name: 'CLDR (DTD)',
    packages: 'unicode-cldr-core',
    files: ['main', 'supplemental', 'bcp47'].flatMap((name) =>
      filesIn(`${CLDR}/${name}`, /\.xml$/),
    ),
    seeded: `${CLDR}/main/de_CH.xml`,
    reference: ['--valid', '--path', `${CLDR}/dtd`],
  },
];
