import { openWorkbench } from '../../scripts/lib/workbench.mjs';

describe('in an untrusted workspace', () => {
  it('works, but reads no external file', async () => {
    const bench = await openWorkbench({
      untrusted: true,
      files: {
        'part.txt': 'secret',
        'outer.xml': '<!DOCTYPE a [<!ENTITY e SYSTEM "part.txt">]><a>&e;</a>',
      },
      settings: { 'xmlTrace.external': true },
    });
    try {
      await bench.open('outer.xml');
      await bench.run('XML Trace: Show Events');
      await bench.panel.getByRole('row', { name: 'skippedEntity' }).waitFor();
      await bench.run('XML Trace: Run Handler...');
      await bench.page
        .locator('.notifications-toasts')
        .getByText('only in a trusted workspace')
        .waitFor();
    } finally {
      await bench.close();
    }
  });
});
