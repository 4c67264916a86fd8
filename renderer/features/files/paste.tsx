import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { looksLikeOneGraph, looksLikeProperty } from '../../../shared/format/sniff';
import { useDocument } from '../../core/document/store';
import { Banner, Button, confirm, Dialog, showError, showModal, Textarea } from '../../ui';
import { openCopy } from './open';
import { t } from './strings';

export function askForText(): Promise<unknown> {
  return showModal((done) => <PasteDialog done={done} />);
}

function PasteDialog({ done }: { done(): void }): ReactNode {
  const [text, setText] = useState('');
  const open = useMutation({ mutationFn: async () => (await openCopy(new Blob([text]))) && done() });
  return (
    <Dialog
      title={t('pasteTitle')}
      description={t('pasteHint')}
      size="medium"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" disabled={!text.trim()} busy={open.isPending} onClick={() => open.mutate()}>
            {t('draw')}
          </Button>
        </>
      }
    >
      <Textarea
        className="mono paste-text"
        aria-label="property.json"
        rows={14}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      {open.error && <Banner tone="danger">{open.error.message}</Banner>}
    </Dialog>
  );
}

async function openPasted(text: string, hasApp: boolean): Promise<void> {
  if (hasApp && !(await confirm({ title: t('pastedTitle'), message: t('pastedMessage'), action: t('draw') }))) return;
  await openCopy(new Blob([text]));
}

/** Listens before the canvas does, which takes nodes and single graphs but can do nothing with a whole file. */
export function acceptPastes(): void {
  const take = (event: ClipboardEvent): void => {
    const typingIn = 'input, textarea, [contenteditable], .monaco-editor, [role="dialog"]';
    if (event.target instanceof Element && event.target.closest(typingIn) && !event.target.closest('.start')) return;
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const hasApp = useDocument.getState().app !== undefined;
    if (!looksLikeProperty(text) && (hasApp || !looksLikeOneGraph(text))) return;
    event.preventDefault();
    event.stopPropagation();
    openPasted(text, hasApp).catch(showError);
  };
  addEventListener('paste', take, true);
}
