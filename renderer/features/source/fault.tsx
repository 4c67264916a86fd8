import type { ReactNode } from 'react';
import type { App } from '../../../shared/model/app';
import { documentOf } from '../../../shared/model/files';
import { positionAt } from '../../../shared/model/json-text/document';
import type { Problem } from '../../../shared/model/problem';
import { useActivePanel } from '../../core/dock';
import { shownName } from '../../core/document/file-name';
import { useDocument } from '../../core/document/store';
import { useCollapsed } from '../../core/regions';
import { Banner, Button } from '../../ui';
import { ownFiles } from './parts';
import { revealSource, SOURCE_PANEL } from './reveal';
import { t } from './strings';

type Fault = Pick<Problem, 'file' | 'line' | 'column' | 'message'>;

/** Finds the first fault that keeps one of the app's own files from being read at all. */
export function faultOf(app: App): Fault | undefined {
  for (const file of ownFiles(app)) {
    const document = documentOf(app.snapshot, file);
    const error = document?.errors.find(({ kind }) => kind === 'syntax');
    if (document && error) return { file, message: error.message, ...positionAt(document, error.offset) };
  }
  return undefined;
}

export function openBrokenAppsAtTheFault(): void {
  useDocument.subscribe(({ app }, before) => {
    const fault = app && app.snapshot.root !== before.app?.snapshot.root && faultOf(app);
    if (fault) revealSource(fault);
  });
}

/**
 * The banner hides while the source panel shows the fault itself, so that half-typed text does not shift the window.
 */
export function FaultBanner(): ReactNode {
  const app = useDocument((state) => state.app);
  const active = useActivePanel() === SOURCE_PANEL;
  const collapsed = useCollapsed('dock');
  const fault = app && (collapsed || !active) && faultOf(app);
  return fault && <FaultStrip fault={fault} />;
}

export function FaultStrip({ fault }: { fault: Fault }): ReactNode {
  const show = (
    <Button size="small" onClick={() => revealSource(fault)}>
      {t('showFault')}
    </Button>
  );
  return (
    <Banner tone="danger" actions={show}>
      {t('broken', { file: shownName(fault.file), line: fault.line, message: fault.message })}
    </Banner>
  );
}
