import { type FormEvent, type ReactNode, useId, useState } from 'react';
import { findMessage } from '../../../shared/model/api';
import { errorMessage } from '../../../shared/model/errors';
import type { ManualMessage } from '../../../shared/model/run-requests';
import { SECRET_MASK } from '../../../shared/model/secrets';
import { call } from '../../core/backend/client';
import { useDocument } from '../../core/document/store';
import { useRun } from '../../core/run/store';
import { ValueForm } from '../../forms/value-form';
import { Banner, Button, Dialog, Field, Input, kindLabel, Select, toast } from '../../ui';
import { t } from './strings';
import './messages.css';

const KINDS = ['data', 'cmd'] as const;

export function SendDialog({ draft, onClose }: { draft: Partial<ManualMessage>; onClose(): void }): ReactNode {
  const id = useId();
  const [{ nodes = [], edges = [] } = {}] = useState(() => useRun.getState().trace);
  const addons = useDocument(({ app }) => app?.addons);
  const [message, setMessage] = useState<ManualMessage>(() => ({
    kind: 'data',
    name: '',
    property: {},
    ...draft,
    to: (nodes.find(([name]) => name === draft.to) ?? nodes[0])?.[0] ?? '',
  }));
  const [failure, setFailure] = useState<string>();
  const [sending, setSending] = useState(false);
  const { to, kind, name, property } = message;
  const set = (change: Partial<ManualMessage>): void => setMessage((before) => ({ ...before, ...change }));

  const api = addons?.get(nodes.find(([node]) => node === to)?.[1].addon ?? '')?.api;
  const declared = api?.messages.filter(({ direction }) => direction === 'in') ?? [];
  const seen = edges.map(([, edge]) => edge).filter((edge) => edge.to === to);
  const names = new Set([...declared, ...seen].filter((input) => input.kind === kind).map((input) => input.name));
  const schema = findMessage(api, 'in', kind, name)?.property;

  async function send(event: FormEvent): Promise<void> {
    event.preventDefault();
    setSending(true);
    try {
      await call('run.send', { ...message, name: name.trim() });
      toast(t('sent', { name, to }), { tone: 'success' });
      onClose();
    } catch (error) {
      setFailure(errorMessage(error));
      setSending(false);
    }
  }

  const footer = (
    <>
      <Button onClick={() => onClose()}>{t('cancel')}</Button>
      <Button variant="primary" type="submit" form={id} busy={sending} disabled={!name.trim()}>
        {t('send')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('sendTitle')} description={t('sendHint')} size="medium" onClose={() => onClose()} footer={footer}>
      <div className="stack">
        <form id={id} className="message-address" onSubmit={send}>
          <Field label={t('to')}>
            <Select value={to} onChange={({ target }) => set({ to: target.value })}>
              {nodes.map(([node]) => (
                <option key={node}>{node}</option>
              ))}
            </Select>
          </Field>
          <Field label={t('kind')}>
            <Select value={kind} onChange={({ target }) => set({ kind: KINDS[target.selectedIndex] })}>
              {KINDS.map((option) => (
                <option key={option} value={option}>
                  {kindLabel(option)}
                </option>
              ))}
            </Select>
          </Field>
          <Field label={t('name')}>
            <Input
              className="mono"
              list={`${id}-names`}
              value={name}
              onChange={({ target }) => set({ name: target.value })}
            />
          </Field>
          <datalist id={`${id}-names`}>
            {[...names].map((option) => (
              <option key={option} value={option} />
            ))}
          </datalist>
        </form>
        {name && !schema && <p className="muted">{t('undeclared')}</p>}
        <ValueForm schema={schema} value={property} onChange={(value) => set({ property: value })} />
        {JSON.stringify(property).includes(SECRET_MASK) && <Banner tone="warning">{t('masked')}</Banner>}
        {failure && <Banner tone="danger">{failure}</Banner>}
      </div>
    </Dialog>
  );
}
