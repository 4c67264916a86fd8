import { ArrowRightLeft, Send, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { isInside } from '../../../shared/model/run-status';
import { type MessageFilter, TRAFFIC_KINDS } from '../../../shared/trace/filter';
import { runCommand } from '../../core/commands';
import { select } from '../../core/document/selection';
import { useRun } from '../../core/run/store';
import { Choice, NodeChoice, NoMatch, NoRun, TurnChoice } from '../../core/trace/controls';
import { EntryList } from '../../core/trace/entry-list';
import { useOverview } from '../../core/trace/shown';
import { showMessages, useMessagesView } from '../../core/trace/views';
import { Banner, Button, Checkbox, EmptyState, kindLabel, SearchInput } from '../../ui';
import { MessageDetailPane } from './message-detail';
import { MessageRow } from './message-row';
import { canSend } from './open-send';
import { t } from './strings';
import './messages.css';

export function MessagesPanel(): ReactNode {
  const target = useOverview((overview) => overview?.target);
  const inside = useOverview((overview) => overview && isInside(overview));
  const anyMessage = useOverview((overview) => Boolean(overview?.names.length));
  const gaps = useRun(({ trace, recording }) => !recording && trace?.gaps);
  const selected = useMessagesView((view) => view.selected);
  if (!target) return <NoRun icon={ArrowRightLeft} title={t('noRun')} hint={t('noRunHint')} />;
  if (!anyMessage) {
    const state = inside ? 'waiting' : 'notShown';
    return <EmptyState icon={ArrowRightLeft} title={t(state)} hint={t(`${state}Hint`)} />;
  }
  return (
    <div className="trace-panel">
      <Filters />
      {gaps && <Banner tone="warning">{t('gaps')}</Banner>}
      <div className="trace-body">
        <EntryList
          label={t('title')}
          view={useMessagesView}
          row={(entry) => entry.type === 'message' && <MessageRow message={entry} />}
          empty={<NoMatch title={t('noMatch')} onClear={() => showMessages({})} />}
        />
        {selected !== undefined && <MessageDetailPane seq={selected} />}
      </div>
    </div>
  );
}

function edgeLabel(edges: string[]): string {
  const [from, , name, to] = edges[0]?.split('|') ?? [];
  return edges.length > 1 ? t('edges', { count: edges.length }) : `${from} → ${to}: ${name}`;
}

function Filters(): ReactNode {
  const filter = useMessagesView((view) => view.filter);
  const names = useOverview((overview) => overview?.names) ?? [];
  const replaying = useRun(({ recording }) => recording !== undefined);
  const sendable = useRun(canSend);
  const set = (change: Partial<MessageFilter>): void => useMessagesView.setState({ filter: { ...filter, ...change } });
  const edge = filter.edges && edgeLabel(filter.edges);
  return (
    <div className="toolbar">
      <SearchInput
        label={t('search')}
        value={filter.text ?? ''}
        onChange={({ target }) => set({ text: target.value })}
      />
      {edge ? (
        <Button className="message-edge" aria-label={t('clearEdge', { edge })} onClick={() => select({})}>
          <span className="truncate">{edge}</span>
          <X size={12} />
        </Button>
      ) : (
        <>
          <NodeChoice value={filter.node} onChange={(node) => set({ node })} />
          <Choice
            label={t('kind')}
            all={t('allKinds')}
            options={TRAFFIC_KINDS}
            optionLabel={(kind) => (kind === 'cmd_result' ? t('result') : kindLabel(kind))}
            value={filter.kind}
            onChange={(kind) => set({ kind })}
          />
          <Choice
            label={t('name')}
            all={t('allNames')}
            options={names}
            value={filter.name}
            onChange={(name) => set({ name })}
          />
        </>
      )}
      <TurnChoice value={filter.turn} onChange={(turn) => set({ turn })} />
      <span className="row message-toggles">
        {(['droppedOnly', 'everyFrame'] as const).map((key) => (
          <Checkbox
            key={key}
            label={t(key)}
            checked={filter[key] ?? false}
            onChange={({ target }) => set({ [key]: target.checked })}
          />
        ))}
      </span>
      <span className="spacer" />
      {!replaying && (
        <Button icon={Send} disabled={!sendable} onClick={() => runCommand('messages.send')}>
          {t('sendMessage')}
        </Button>
      )}
    </div>
  );
}
