import type { ReactNode } from 'react';
import type { GraphNode } from '../../../shared/model/app';
import { joinKey } from '../../../shared/model/file-key';
import { useDocument } from '../../core/document/store';
import { t } from './strings';

/** Says which folder a node's ports and settings come from, where that is not the app's own. */
export function BorrowedNote({ node }: { node: GraphNode }): ReactNode {
  const app = useDocument((state) => state.app);
  const addon = node.type === 'extension' ? app?.addons.get(node.addon) : undefined;
  if (!app || addon?.origin !== 'library') return null;
  return (
    <p className="borrowed-note muted">
      {t('borrowedFrom')} <span className="mono">{joinKey(app.snapshot.root, addon.folder)}</span>
    </p>
  );
}
