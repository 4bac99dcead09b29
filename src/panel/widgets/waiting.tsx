import type { VNode } from 'preact';
import type { DocumentStatus } from '../../workspace/panel/protocol';
import { Empty, percent } from './widgets';

/** Stands in for a tab until the structure has been read, or if that gave nothing to show. */
export function Waiting({ document, error }: { document: DocumentStatus; error?: string }): VNode {
  if (error) {
    return (
      <Empty icon="info" title="Nothing to show">
        <p>{error}</p>
      </Empty>
    );
  }
  return (
    <Empty icon="list-tree" title={`Reading the structure: ${percent(document.structureProgress)}`}>
      <progress aria-label="Reading" value={document.structureProgress} />
    </Empty>
  );
}
