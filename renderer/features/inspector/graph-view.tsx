import { type ReactNode, useId, useMemo } from 'react';
import type { App, Graph } from '../../../shared/model/app';
import { findPlaceholders, type Placeholder } from '../../../shared/model/placeholders';
import { settingsOf } from '../../../shared/model/settings';
import { refLabel } from '../../core/document/bodies';
import { shownName } from '../../core/document/file-name';
import { edit } from '../../core/document/store';
import { VariableChip } from '../../forms/variables';
import { KindMark, Switch } from '../../ui';
import { NodeLinks, type Scope, Section, SourceButton } from './parts';
import { t } from './strings';

/** Lists each variable once, the needed ones first. A variable is optional only if every use has a default. */
function variablesOf(app: App, graph: Graph): Placeholder[] {
  const found = new Map<string, Placeholder>();
  for (const { addon, property } of graph.flat.nodes) {
    for (const { variable, fallback } of findPlaceholders(settingsOf(app, { addon, property }))) {
      if (!found.has(variable) || fallback === undefined) found.set(variable, { variable, fallback });
    }
  }
  return [...found.values()].sort((a, b) => Number(a.fallback !== undefined) - Number(b.fallback !== undefined));
}

/** The inspector shows this view while nothing is selected. */
export function GraphView({ app, graph: ref, body }: Scope): ReactNode {
  const autoStart = useId();
  const graph = ref.subgraphs?.length ? undefined : app.graphs.find(({ name }) => name === ref.graph);
  const variables = useMemo(() => (graph ? variablesOf(app, graph) : []), [app, graph]);
  const declared = body.edges.filter(({ inferred }) => !inferred).length;
  return (
    <>
      <header className="inspector-header">
        <div className="row">
          <h2 className="inspector-title truncate spacer" title={refLabel(ref)}>
            {refLabel(ref)}
          </h2>
          <SourceButton place={graph?.place ?? body.place} />
        </div>
        <p className="muted truncate">
          {t('nodes', { count: body.nodes.length })} · {t('connections', { count: declared })} ·{' '}
          {shownName(body.place.file)}
        </p>
      </header>
      <div className="inspector-body">
        {graph && (
          <div className="row">
            <label htmlFor={autoStart} className="spacer">
              {t('autoStart')}
            </label>
            <Switch
              id={autoStart}
              checked={graph.autoStart}
              onCheckedChange={(on) => edit({ op: 'set-auto-start', graph: graph.name, autoStart: on })}
            />
          </div>
        )}
        {variables.length > 0 && (
          <Section title={t('variables')}>
            {variables.map((placeholder) => (
              <VariableChip key={placeholder.variable} {...placeholder} />
            ))}
          </Section>
        )}
        {body.exposedMessages.length + body.exposedProperties.length > 0 && (
          <Section title={t('exposed')}>
            {body.exposedMessages.map(({ kind, direction, name, node }) => (
              <div key={[kind, direction, name, node].join()} className="row">
                <KindMark kind={kind} />
                <span className="truncate">{name}</span>
                <span className="inspector-detail truncate">{t(direction === 'in' ? 'to' : 'from', { node })}</span>
              </div>
            ))}
            {body.exposedProperties.map(({ name, node }) => (
              <div key={`${node}.${name}`} className="mono truncate">
                {node}.{name}
              </div>
            ))}
          </Section>
        )}
        <Section title={t('nodesTitle')}>
          <NodeLinks nodes={body.nodes} />
          <p className="muted">{t(body.nodes.length > 0 ? 'selectHint' : 'addHint')}</p>
        </Section>
      </div>
    </>
  );
}
