import { Cable } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { MESSAGE_KINDS } from '../../../shared/model/api';
import { recordedBody } from '../../../shared/recording/recorded-body';
import { bodiesWithRefs, refLabel } from '../../core/document/bodies';
import { useSelection } from '../../core/document/selection';
import { useBody, useDocument } from '../../core/document/store';
import { useRun } from '../../core/run/store';
import { Checkbox, EmptyState, kindLabel, rankMatches, SearchInput, Select } from '../../ui';
import { type ConnectionRow, ConnectionsTable } from './connections-table';
import { t } from './strings';

export function ConnectionsPanel(): ReactNode {
  const recording = useRun((state) => state.recording);
  const recorded = useMemo(
    () => recording && { ref: { graph: recording.graph.graph }, body: recordedBody(recording) },
    [recording],
  );
  const app = useDocument((state) => (recorded ? undefined : state.app));
  const shownRef = useSelection(({ graph }) => recorded?.ref ?? graph);
  const openBody = useBody();
  const shownBody = recorded?.body ?? openBody;
  const [query, setQuery] = useState('');
  const [kind, setKind] = useState('');
  const [everywhere, setEverywhere] = useState(false);
  const [withInferred, setWithInferred] = useState(true);

  const bodies = useMemo(() => (app ? bodiesWithRefs(app) : []), [app]);
  const all = useMemo((): ConnectionRow[] => {
    const shown = shownRef && shownBody ? [{ ref: shownRef, body: shownBody }] : [];
    return (everywhere && bodies.length > 0 ? bodies : shown).flatMap(({ ref, body }) =>
      body.edges.map((edge) => ({ ref, body, edge, graph: refLabel(ref) })),
    );
  }, [bodies, everywhere, shownRef, shownBody]);
  const rows = useMemo(() => {
    const ofKind = all.filter(({ edge }) => (!kind || edge.kind === kind) && (withInferred || !edge.inferred));
    return rankMatches(ofKind, query, ({ edge, graph }) => [edge.name, edge.from, edge.to, everywhere ? graph : '']);
  }, [all, kind, withInferred, query, everywhere]);

  return (
    <>
      <div className="toolbar connections-toolbar">
        <SearchInput label={t('filter')} value={query} onChange={(event) => setQuery(event.target.value)} />
        <Select aria-label={t('kind')} value={kind} onChange={(event) => setKind(event.target.value)}>
          <option value="">{t('allKinds')}</option>
          {MESSAGE_KINDS.map((option) => (
            <option key={option} value={option}>
              {kindLabel(option)}
            </option>
          ))}
        </Select>
        <Checkbox label={t('withInferred')} checked={withInferred} onChange={() => setWithInferred(!withInferred)} />
        {bodies.length > 1 && (
          <Checkbox label={t('allGraphs')} checked={everywhere} onChange={() => setEverywhere(!everywhere)} />
        )}
        <span className="spacer" />
        <span className="muted" role="status">
          {t('count', { shown: rows.length, all: all.length })}
        </span>
      </div>
      {all.length === 0 ? (
        <EmptyState icon={Cable} title={t('none')} hint={!recorded && t('noneHint')} />
      ) : rows.length === 0 ? (
        <EmptyState title={t('noMatch')} hint={t('noMatchHint')} />
      ) : (
        <ConnectionsTable app={app} rows={rows} withGraph={everywhere && !recorded} />
      )}
    </>
  );
}
