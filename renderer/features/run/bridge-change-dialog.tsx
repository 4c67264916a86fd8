import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { BRIDGE_ADDRESS } from '../../../shared/model/bridge';
import { call } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { Banner, Button, Dialog, Field, Input, Select } from '../../ui';
import { t } from './strings';

interface Props {
  graph: string;
  adding: boolean;
  onClose(): void;
  onDone?(): void;
}

type Place = keyof typeof BRIDGE_ADDRESS | 'other';

/** Shows what adding or removing the bridge writes, and writes it on request. */
export function BridgeChangeDialog({ graph, adding, onClose, onDone }: Props): ReactNode {
  const [place, setPlace] = useState<Place>('local');
  const [other, setOther] = useState(BRIDGE_ADDRESS.local);
  const address = adding ? (place === 'other' ? other.trim() || ':' : BRIDGE_ADDRESS[place]) : undefined;
  const preview = useQuery({ ...backendQuery('bridge.change', { graph, address }), placeholderData: keepPreviousData });
  const write = useMutation({
    mutationFn: () => call('bridge.change', { graph, address, write: true }),
    onSuccess: onDone,
  });
  const error = write.error ?? preview.error;
  return (
    <Dialog
      title={t(adding ? 'addBridgeTitle' : 'removeBridgeTitle', { graph })}
      size="medium"
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>{t('cancel')}</Button>
          <Button variant="primary" busy={write.isPending} disabled={!preview.isSuccess} onClick={() => write.mutate()}>
            {t(adding ? 'addBridge' : 'removeBridge')}
          </Button>
        </>
      }
    >
      <div className="stack run-plan">
        {adding && (
          <>
            <p>{t('addBridgeHint')}</p>
            <Field label={t('agentRuns')} hint={place === 'docker' ? t('dockerHint') : undefined}>
              <Select value={place} onChange={({ target }) => setPlace(target.value as Place)}>
                {(['local', 'docker', 'other'] as const).map((each) => (
                  <option key={each} value={each}>
                    {t(`place.${each}`)}
                  </option>
                ))}
              </Select>
            </Field>
            {place === 'other' && (
              <Field label={t('bridgeAddress')}>
                <Input className="mono" value={other} onChange={({ target }) => setOther(target.value)} />
              </Field>
            )}
          </>
        )}
        {error && <Banner tone="danger">{error.message}</Banner>}
        {preview.data && (
          <>
            <pre className="run-output run-diff">
              {preview.data.diff.split('\n').map((line, index) => {
                const Line = /^\+(?!\+\+)/.test(line) ? 'ins' : /^-(?!--)/.test(line) ? 'del' : 'span';
                return <Line key={index}>{line}</Line>;
              })}
            </pre>
            {preview.data.folder && (
              <p className="muted run-folder">
                {t(adding ? 'writesFolder' : 'removesFolder', { folder: preview.data.folder })}
              </p>
            )}
          </>
        )}
      </div>
    </Dialog>
  );
}
