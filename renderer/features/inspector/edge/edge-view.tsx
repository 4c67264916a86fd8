import { ArrowRight, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Fit, fitEdge } from '../../../../shared/check/fit';
import type { ConversionRule, PropertyConversion } from '../../../../shared/model/api';
import type { App, Edge, EdgeKey } from '../../../../shared/model/app';
import { documentOf } from '../../../../shared/model/files';
import { locate } from '../../../../shared/model/json-text/document';
import { shownName } from '../../../core/document/file-name';
import { reveal } from '../../../core/document/selection';
import { edit, useDocument } from '../../../core/document/store';
import { invoke } from '../../../core/registry';
import { Slot } from '../../../core/slot';
import { Banner, IconButton, KindMark, kindLabel, translate } from '../../../ui';
import { type Scope, Section } from '../parts';
import { ConversionEditor } from './conversion-editor';
import { joinHalves, withRules } from './rules';
import { SchemaTable } from './schema-table';
import { t } from './strings';

export function EdgeView({ app, body, graph, edge }: Scope & { edge: Edge }): ReactNode {
  const { from, to, kind, name, conversion, inferred } = edge;
  const key = { from, to, kind, name };
  const fit = fitEdge(app, body, edge);
  const { sender, receiver, misfits } = fit;
  const problems = useDocument((state) => state.problems).filter(
    (problem) => problem.graph === graph.graph && problem.edge === edge.id && problem.rule !== 'msg-incompatible',
  );

  const sameName: ConversionRule = {
    path: `${app.generation.rootKey}.name`,
    conversion_mode: 'fixed_value',
    value: name,
  };
  const setHalves = (message: PropertyConversion | undefined, result: PropertyConversion | undefined): void =>
    void edit({ op: 'set-conversion', in: graph, edge: key, conversion: joinHalves(message, result, sameName) });

  return (
    <>
      <EdgeHeader edge={edge}>
        {!inferred && (
          <IconButton
            icon={Unplug}
            label={t('disconnect')}
            onClick={() => edit({ op: 'disconnect', in: graph, edge: key })}
          />
        )}
      </EdgeHeader>
      <div className="inspector-body edge-body">
        {inferred && (
          <Section title={t('addressedInCode')}>
            <p className="muted">{t('inferred', { from, to })}</p>
            <p className="json-preview mono">
              {inferred.file}:{inferred.line}
            </p>
          </Section>
        )}
        {(misfits.length > 0 || !problems.some(({ rule }) => rule === 'wire-bypassed')) && (
          <FitBanner edge={edge} fit={fit} />
        )}
        <Slot name="inspector.problems" props={{ problems }} />
        {(sender || receiver) && (
          <Section title={t('fields')}>
            <SchemaTable sender={sender?.property} receiver={receiver?.property} misfits={misfits} />
          </Section>
        )}
        {(sender?.result || receiver?.result) && (
          <Section title={t('resultFields')}>
            <SchemaTable sender={sender?.result} receiver={receiver?.result} misfits={misfits} base={['result']} />
          </Section>
        )}
        {!inferred && (
          <Section title={t('declaredAt')}>
            <Declarations app={app} edge={edge} />
          </Section>
        )}
        {!inferred && (
          <Section title={t('conversion')}>
            <ConversionEditor
              name={name}
              given={sender?.property}
              taken={receiver?.property}
              conversion={conversion}
              rename={sameName}
              onChange={(message) => setHalves(message, conversion?.result)}
            />
          </Section>
        )}
        {!inferred && (kind === 'cmd' || conversion?.result) && (
          <Section title={t('resultConversion')}>
            <ConversionEditor
              name=""
              given={receiver?.result}
              taken={sender?.result}
              conversion={conversion?.result}
              onChange={(result) => setHalves(withRules(conversion, conversion?.rules ?? []), result)}
            />
          </Section>
        )}
      </div>
    </>
  );
}

/** Shows a route that carried messages in the run, though neither the graph nor a reading of the code gives it. */
export function ObservedEdgeView({ edge }: { edge: EdgeKey }): ReactNode {
  return (
    <>
      <EdgeHeader edge={edge} />
      <div className="inspector-body edge-body">
        <Banner tone="neutral">{t('observed', { from: edge.from, to: edge.to })}</Banner>
      </div>
    </>
  );
}

function EdgeHeader({ edge: { from, to, kind, name }, children }: { edge: EdgeKey; children?: ReactNode }): ReactNode {
  return (
    <header className="inspector-header">
      <div className="row">
        <KindMark kind={kind} />
        <h2 className="inspector-title truncate" title={name}>
          {name}
        </h2>
        <span className="muted spacer edge-kind">{kindLabel(kind)}</span>
        {children}
      </div>
      <div className="edge-ends">
        <EndButton node={from} />
        <ArrowRight size={12} className="muted" role="img" aria-label={t('to')} />
        <EndButton node={to} />
      </div>
    </header>
  );
}

function EndButton({ node }: { node: string }): ReactNode {
  return (
    <button type="button" className="edge-end truncate" title={node} onClick={() => reveal({ nodes: [node] })}>
      {node}
    </button>
  );
}

function FitBanner({ edge, fit: { misfits, sender, receiver } }: { edge: Edge; fit: Fit }): ReactNode {
  if (misfits.length > 0) {
    return (
      <Banner tone="danger">
        {misfits.map(({ field, reason }) => (
          <p key={field + reason}>
            <b>{field}</b> {translate(`${reason}.`)}
          </p>
        ))}
        {!edge.inferred && <p>{t('misfitHint')}</p>}
      </Banner>
    );
  }
  const silent = new Set([...(sender ? [] : [edge.from]), ...(receiver ? [] : [edge.to])]);
  if (silent.size === 0) return <Banner tone="success">{t('fits')}</Banner>;
  return <Banner tone="neutral">{t('unchecked', { nodes: [...silent].join(', ') })}</Banner>;
}

function Declarations({ app, edge: { from, to, origins } }: { app: App; edge: Edge }): ReactNode {
  return (
    <ul className="inspector-list">
      {origins.map(({ place, spelling, nameIndex }) => {
        const document = documentOf(app.snapshot, place.file);
        const how = spelling === 'dest' ? t('asDest', { node: from }) : t('asSource', { node: to });
        return (
          <li key={[place.file, ...place.path, nameIndex].join()}>
            <button type="button" className="list-button edge-origin" onClick={() => invoke('source.reveal', place)}>
              <span className="edge-origin-place">
                {shownName(place.file)}:{document && locate(document, place.path).line}
              </span>{' '}
              <span className="muted">{nameIndex === undefined ? how : t('inNames', { how })}</span>
            </button>
          </li>
        );
      })}
    </ul>
  );
}
