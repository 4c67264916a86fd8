import type { ReactNode } from 'react';
import type { Problem } from '../../shared/check/problem';
import { parseDocument } from '../../shared/format/document';
import type { App } from '../../shared/graph/model';
import { useDocument } from '../document/store';
import { textOf } from '../document/text';
import { useActivePanel } from '../shell/dock';
import { useCollapsed } from '../shell/region';
import { Banner, Button } from '../ui';
import { ownFiles } from './parts';
import { revealSource, SOURCE_PANEL } from './reveal';
import { t } from './strings';

/** The first fault that keeps one of the app's own files from being read at all. */
function faultOf(app: App): Problem | undefined {
  const faults = app.readProblems.filter(({ rule }) => rule === 'json-syntax');
  const own = faults.length > 0 ? ownFiles(app) : [];
  return faults.find(
    ({ file }) => own.includes(file) && parseDocument(textOf(app.snapshot, file) ?? '').value === undefined,
  );
}

export function openBrokenAppsAtTheFault(): void {
  useDocument.subscribe(({ app }, before) => {
    const fault = app && app.snapshot.root !== before.app?.snapshot.root && faultOf(app);
    if (fault) revealSource(fault);
  });
}

/** Stays away while the source is on show, where half-typed text would make it flicker. */
export function FaultBanner(): ReactNode {
  const app = useDocument((state) => state.app);
  const active = useActivePanel() === SOURCE_PANEL;
  const collapsed = useCollapsed('dock');
  const fault = app && (collapsed || !active) && faultOf(app);
  if (!fault) return null;
  const show = (
    <Button size="small" onClick={() => revealSource(fault)}>
      {t('showFault')}
    </Button>
  );
  return (
    <Banner tone="danger" actions={show}>
      {t('broken', { file: fault.file, line: fault.line, message: fault.message })}
    </Banner>
  );
}
