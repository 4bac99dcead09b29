import assert from 'node:assert/strict';
import { isAssociated } from '../../../src/workspace/files/globs';

describe('the pattern of a file association', () => {
  for (const folder of ['/w', '/C:/My (old) [1] {a,b} $& +!', '/']) {
    const home = folder.replace(/\/$/, '').replace('C:', 'c:');
    const variables = {
      workspaceFolder: folder,
      fileDirname: `${home}/orders`,
      fileBasenameNoExtension: 'a[1]',
    };
    it(`takes the variables as text in ${folder}`, () => {
      const expected = {
        'orders/*.xml': true,
        '${workspaceFolder}/orders/*.xml': true,
        '${workspaceFolder}\\orders\\*.xml': true,
        '${workspaceFolder}/**/*.xml': true,
        '${workspaceFolder}/*.xml': false,
        '${fileDirname}/*.xml': true,
        '${fileBasenameNoExtension}.xml': true,
        '${fileBasenameNoExtension}.svg': false,
      };
      for (const [pattern, matches] of Object.entries(expected))
        assert.equal(isAssociated(pattern, `${home}/orders/a[1].xml`, variables), matches, pattern);
      assert.ok(!isAssociated('${workspaceFolder}/orders/*', `/x${home}/orders/a.xml`, variables));
    });
  }
});
