import { useQuery } from '@tanstack/react-query';
import { Copy, Download, ScrollText, Send } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { encodeWav } from '../../../shared/audio/wav';
import type { JsonObject } from '../../../shared/model/json';
import type { Audio } from '../../../shared/model/run-events';
import { audioMs, type MessageEntry } from '../../../shared/trace/entry';
import type { MessageDetail } from '../../../shared/trace/reader';
import { STREAM_SPAN_MS } from '../../../shared/trace/sequencer';
import { useRun } from '../../core/run/store';
import { clock, Detail, duration, turnLabel } from '../../core/trace/controls';
import { useOverview, useReader } from '../../core/trace/shown';
import { showLogs, useMessagesView } from '../../core/trace/views';
import { Badge, Banner, download, IconButton, Spinner, showError, toast, translate } from '../../ui';
import { Waveform } from '../../ui/waveform/waveform';
import { audioFormat, MessageMark, preview, ResultBadge } from './message-row';
import { canSend, openSend } from './open-send';
import { t } from './strings';

const LONGEST_PAYLOAD = 200_000;

/** Tells whether more results or more frames may still come. */
function mayGrow({ message, exchange, stream }: MessageDetail): boolean {
  if (useRun.getState().recording || useRun.getState().trace?.state !== 'running') return false;
  if (stream) return message.audio !== undefined && audioMs({ ...message.audio, bytes: stream.bytes }) < STREAM_SPAN_MS;
  return exchange.length > 0 && !message.dropped && !exchange.at(-1)?.result?.final;
}

export function MessageDetailPane({ seq }: { seq: number }): ReactNode {
  const reader = useReader();
  const { data, error, isPending } = useQuery({
    // The pane closes when the trace changes, so its own id tells traces apart.
    queryKey: ['trace.message', useId(), seq],
    queryFn: async () => (await reader.message({ seq })) ?? null,
    placeholderData: (previous) => previous,
    refetchInterval: ({ state }) => (state.data && mayGrow(state.data) ? 1000 : false),
    structuralSharing: (before, now) => (sameExtent(before as MessageDetail, now as MessageDetail) ? before : now),
  });
  const message = data?.message;
  return (
    <Detail
      label={t('detail')}
      heading={
        message && (
          <>
            <MessageMark message={message} />
            <h3 className="mono truncate">{message.name}</h3>
            <ResultBadge result={message.result} />
          </>
        )
      }
      actions={data && <Actions {...data} />}
      onClose={() => useMessagesView.setState({ selected: undefined })}
    >
      {data ? <Body {...data} /> : isPending ? <Spinner label={t('loading')} /> : <p>{error?.message ?? t('gone')}</p>}
    </Detail>
  );
}

function sameExtent(a: MessageDetail | undefined, b: MessageDetail | undefined): boolean {
  return Boolean(a && b && a.exchange.length === b.exchange.length && a.stream?.frames === b.stream?.frames);
}

function Actions({ message, stream }: MessageDetail): ReactNode {
  const sendable = useRun(canSend);
  const { to, kind, converted, seq } = message;
  const { name, property = {} } = converted ?? message;
  const audio = stream?.audio;
  const copy = (): Promise<void> =>
    navigator.clipboard
      .writeText(JSON.stringify(message.property ?? {}, null, 2))
      .then(() => toast(t('copied')), showError);
  return (
    <>
      {sendable && (kind === 'cmd' || kind === 'data') && (
        <IconButton
          size="small"
          icon={Send}
          label={t('resend')}
          onClick={() => openSend({ to, kind, name, property })}
        />
      )}
      {audio && (
        <IconButton
          size="small"
          icon={Download}
          label={t('saveWav')}
          onClick={() => download(`${message.from}.wav`, encodeWav(audio))}
        />
      )}
      <IconButton size="small" icon={Copy} label={t('copy')} onClick={copy} />
      <IconButton size="small" icon={ScrollText} label={t('logsAround')} onClick={() => showLogs({ seq })} />
    </>
  );
}

function Body({ message, exchange, stream }: MessageDetail): ReactNode {
  const { from, to, addon, during, dropped, converted, audio, property } = message;
  return (
    <>
      <p className="message-facts">
        <span>
          {from} <span className="muted">{addon !== from && `(${addon}) `}→</span> {to ?? t('nowhere')}
        </span>
        <span className="muted">
          {clock(message.t)} · {turnLabel(during)}
        </span>
        {message.standIn && <Badge>{t('standIn')}</Badge>}
        {message.addressed && <Badge>{t('addressed')}</Badge>}
      </p>
      {dropped && (
        <Banner tone="warning">
          <strong>{t(`drop.${dropped.reason}`)}</strong> · {translate(dropped.detail)}
        </Banner>
      )}
      {audio && stream && (
        <div>
          {stream.audio && <MarkedWaveform key={message.stream} audio={stream.audio} stream={message.stream} />}
          <p className="muted">
            {t('frames', {
              count: stream.frames,
              length: duration(audioMs({ ...audio, bytes: stream.bytes })),
              format: audioFormat(audio),
            })}
          </p>
          {!stream.audio && <p className="muted">{t('noSamples')}</p>}
        </div>
      )}
      {exchange.length > 0 && <Exchange exchange={exchange} shown={message} />}
      <div className="message-payloads">
        {(!audio || Object.keys(property ?? {}).length > 0) && (
          <Payload title={t(converted ? 'before' : 'payload')} value={property} other={converted?.property} />
        )}
        {message.buffer !== undefined && (
          <section aria-label={t('buffer')}>
            <h4 className="section-title">{t('buffer')}</h4>
            <pre className="trace-text">{message.buffer}</pre>
          </section>
        )}
        {converted && (
          <Payload title={t('after', { name: converted.name })} value={converted.property} other={property ?? {}} />
        )}
      </div>
    </>
  );
}

interface PayloadProps {
  title: string;
  value?: JsonObject;
  /** Lines that this other payload lacks are marked. */
  other?: JsonObject;
}

function Payload({ title, value = {}, other }: PayloadProps): ReactNode {
  const whole = JSON.stringify(value, null, 2);
  const text = whole.length > LONGEST_PAYLOAD ? `${whole.slice(0, LONGEST_PAYLOAD)}…` : whole;
  const bare = (line: string): string => line.replace(/,?\n?$/, '');
  const shared = other && new Set(JSON.stringify(other, null, 2).split('\n').map(bare));
  const marked =
    shared && text.split(/(?<=\n)/).map((line, at) => (shared.has(bare(line)) ? line : <mark key={at}>{line}</mark>));
  return (
    <section aria-label={title}>
      <h4 className="section-title">{title}</h4>
      {text === '{}' ? <p className="muted">{t('noPayload')}</p> : <pre className="trace-text">{marked ?? text}</pre>}
    </section>
  );
}

function Exchange({ exchange, shown }: { exchange: MessageEntry[]; shown: MessageEntry }): ReactNode {
  const start = exchange[0]?.t ?? 0;
  return (
    <section aria-label={t('exchange')}>
      <h4 className="section-title">{t('exchange')}</h4>
      <div className="message-exchange">
        {exchange.map((step) => (
          <button
            type="button"
            key={step.seq}
            aria-current={step.seq === shown.seq}
            onClick={() => useMessagesView.setState({ selected: step.seq })}
          >
            <span className="entry-time">{step.result ? `+${duration(step.t - start)}` : clock(step.t)}</span>
            {step.result ? <ResultBadge result={step.result} /> : <Badge tone="accent">{t('command')}</Badge>}
            <span className="truncate">{preview(step)}</span>
          </button>
        ))}
      </div>
      {!exchange.at(-1)?.result?.final && !exchange[0]?.dropped && <Banner tone="warning">{t('unanswered')}</Banner>}
    </section>
  );
}

/** Marks the part of a stretch of sound that a turn's diagnosis blames. */
function MarkedWaveform({ audio, stream }: { audio: Audio; stream?: number }): ReactNode {
  const mark = useOverview(
    (overview) =>
      overview?.turns.find(({ diagnosis }) => diagnosis?.span && diagnosis.evidence?.seq === stream)?.diagnosis?.span,
  );
  return <Waveform audio={audio} mark={mark} />;
}
