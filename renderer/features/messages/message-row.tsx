import { CornerDownLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AudioFacts, MessageEntry } from '../../../shared/trace/entry';
import { reportedError, textOf } from '../../../shared/trace/payloads';
import { clock } from '../../core/trace/controls';
import { Badge, KindMark } from '../../ui';
import { t } from './strings';

const LONGEST_PREVIEW = 300;

export function audioFormat({ sampleRate, bytesPerSample, channels }: AudioFacts): string {
  const format = t('audioFormat', { rate: sampleRate / 1000, bits: bytesPerSample * 8 });
  return channels === 1 ? format : `${format}, ${t('channels', { count: channels })}`;
}

/** Returns the words that a message carries, or else the start of its payload. */
export function preview(message: MessageEntry): string {
  const { audio, property = {} } = message;
  if (audio) return audioFormat(audio);
  const words = textOf(property.delta) || textOf(property.text) || textOf(property.content) || message.buffer;
  const json = Object.keys(property).length > 0 ? JSON.stringify(property) : '';
  return reportedError(message) ?? (words ? `“${words}”` : json).slice(0, LONGEST_PREVIEW);
}

export function MessageMark({ message: { kind } }: { message: MessageEntry }): ReactNode {
  return (
    <span className="message-mark">
      {kind === 'cmd_result' ? (
        <CornerDownLeft size={12} role="img" aria-label={t('result')} />
      ) : (
        <KindMark kind={kind} />
      )}
    </span>
  );
}

export function ResultBadge({ result }: Pick<MessageEntry, 'result'>): ReactNode {
  if (!result) return null;
  if (result.status === 'error') return <Badge tone="danger">{t('error')}</Badge>;
  return result.final ? <Badge tone="success">{t('ok')}</Badge> : <Badge>{t('partial')}</Badge>;
}

export function MessageRow({ message }: { message: MessageEntry }): ReactNode {
  const { from, to, name, converted, dropped, result } = message;
  // Output that nobody listens to is routine in TEN.
  const routine = dropped?.reason === 'no-route' || dropped?.reason === 'muted';
  return (
    <>
      <span className="entry-time">{clock(message.t)}</span>
      <span className="message-route truncate">
        {from} <span className="muted">→ {to === undefined && t('nowhere')}</span>
        {to}
      </span>
      <MessageMark message={message} />
      <span className="message-name mono truncate">{name}</span>
      <ResultBadge result={result} />
      {reportedError(message) !== undefined && <Badge tone="danger">{t('error')}</Badge>}
      {dropped && <Badge tone={routine ? 'neutral' : 'danger'}>{t(`drop.${dropped.reason}`)}</Badge>}
      {converted && <Badge tone="info">{t('converted')}</Badge>}
      <span className="message-preview muted truncate">{preview(message)}</span>
    </>
  );
}
