import { ArrowLeftRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { speechPath } from '../../../shared/graph/speech-path';
import { useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import { isRunning, useRun } from '../../core/run/store';
import { Button, showError } from '../../ui';
import { openReplace } from './open';
import { t } from './strings';

/** Opens Replace on the voice of the running agent, while the canvas shows that node. */
export function SwapVoiceButton(): ReactNode {
  const running = useRun(({ status }) => (isRunning(status) ? status.graph : undefined));
  const shown = useSelection(({ graph }) => (graph?.subgraphs?.length ? undefined : graph?.graph));
  const voice = useDocument(({ app }) => {
    const flat = running === shown ? app?.graphs.find(({ name }) => name === running)?.flat : undefined;
    const voices = flat ? speechPath(flat).voices : [];
    return flat?.nodes.find(({ name, role, within }) => role === 'tts' && !within && voices.includes(name))?.id;
  });
  if (voice === undefined) return null;
  return (
    <Button icon={ArrowLeftRight} onClick={() => openReplace({ node: voice }).catch(showError)}>
      {t('changeVoice')}
    </Button>
  );
}
