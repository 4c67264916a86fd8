import './compare.css';
import { ArrowRightLeft, Equal, GitCompareArrows } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { Change, ValueChange } from '../../../shared/graph/diff';
import { CHANGE_TONES } from '../../canvas/card-badges';
import { ReadOnlyCanvas } from '../../canvas/read-only-canvas';
import { reveal, select, useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import { showScreen } from '../../core/screen';
import { Badge, Button, EmptyState, IconButton, KindMark, Select } from '../../ui';
import { type Comparison, compare } from './comparison';
import { t } from './strings';

export function CompareScreen({ first, second }: { first: string; second: string }): ReactNode {
  const app = useDocument((state) => state.app);
  const [names, setNames] = useState({ before: first, after: second });
  const comparison = useMemo(() => {
    const [before, after] = [names.before, names.after].map((name) => app?.graphs.find((graph) => graph.name === name));
    return app && before && after && compare(app, before.body, after.body);
  }, [app, names]);
  const chooser = (side: 'before' | 'after'): ReactNode => (
    <Select
      aria-label={t(side)}
      value={names[side]}
      onChange={({ target }) => setNames({ ...names, [side]: target.value })}
    >
      {app?.graphs.map(({ name, place }) => (
        <option key={place.path.join()}>{name}</option>
      ))}
    </Select>
  );
  const close = (): void => {
    select({});
    showScreen(undefined);
  };
  return (
    <>
      <div className="toolbar compare-bar">
        <GitCompareArrows size={14} />
        <h1>{t('title')}</h1>
        {chooser('before')}
        <IconButton
          icon={ArrowRightLeft}
          label={t('swap')}
          onClick={() => setNames({ before: names.after, after: names.before })}
        />
        {chooser('after')}
        <span className="spacer" />
        <Button autoFocus onClick={close}>
          {t('close')}
        </Button>
      </div>
      {comparison ? (
        <div className="compare">
          <ReadOnlyCanvas
            app={app}
            body={comparison.body}
            changes={comparison.changes}
            graph={`${names.before} → ${names.after}`}
          />
          <Differences {...comparison} />
        </div>
      ) : (
        <EmptyState title={t('gone')} hint={t('goneHint')} />
      )}
    </>
  );
}

function Differences({ nodes, edges }: Comparison): ReactNode {
  return (
    <section className="differences" aria-label={t('differences')}>
      {nodes.length + edges.length === 0 && <EmptyState icon={Equal} title={t('same')} hint={t('sameHint')} />}
      {nodes.length > 0 && <h2 className="section-title">{t('nodes')}</h2>}
      {nodes.map(({ id, change, addon, fields, settings }) => (
        <Difference key={id} sort="nodes" id={id} change={change} values={[...fields, ...settings]}>
          <b>{id}</b> <span className="muted">{addon}</span>
        </Difference>
      ))}
      {edges.length > 0 && <h2 className="section-title">{t('wires')}</h2>}
      {edges.map(({ id, change, kind, name, from, to, conversion }) => (
        <Difference key={id} sort="edges" id={id} change={change} values={conversion ? [conversion] : []}>
          <KindMark kind={kind} size={9} /> <b>{name}</b> <span className="muted">{`${from} → ${to}`}</span>
        </Difference>
      ))}
    </section>
  );
}

interface DifferenceProps {
  sort: 'nodes' | 'edges';
  id: string;
  change: Change;
  values: ValueChange[];
  children: ReactNode;
}

function Difference({ sort, id, change, values, children }: DifferenceProps): ReactNode {
  const selected = useSelection((selection) => selection[sort].includes(id));
  return (
    <div className="difference" ref={(row) => void (selected && row?.scrollIntoView({ block: 'nearest' }))}>
      <button type="button" aria-current={selected} onClick={() => reveal({ [sort]: [id] })}>
        <span className="spacer">{children}</span>
        <Badge tone={CHANGE_TONES[change]}>{t(change)}</Badge>
      </button>
      {values.map(({ path, before, after }) => (
        <p key={path} className="mono">
          <span className="muted">{path}</span>
          {before !== undefined && <del>− {before}</del>}
          {after !== undefined && <ins>+ {after}</ins>}
        </p>
      ))}
    </div>
  );
}
