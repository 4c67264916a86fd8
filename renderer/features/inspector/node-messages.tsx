import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { declaredMessage, extensionsBehind } from '../../../shared/graph/body-index';
import { type Port, portsOf } from '../../../shared/graph/ports';
import type { Block } from '../../../shared/model/api';
import type { GraphNode } from '../../../shared/model/app';
import { reveal } from '../../core/document/selection';
import { Badge, EmptyState, KindMark } from '../../ui';
import { type Scope, Section } from './parts';
import { schemaRows } from './schema-rows';
import { t } from './strings';

type NodeScope = Scope & { node: GraphNode };

export function NodeMessages(scope: NodeScope): ReactNode {
  const ports = portsOf(scope.app, scope.body, scope.node).toSorted((a, b) => +b.connected - +a.connected);
  if (ports.length === 0) return <EmptyState title={t('noMessages')} hint={t('noMessagesHint')} />;
  return (
    <div className="inspector-body">
      {(['in', 'out'] as const).map((direction) => {
        const listed = ports.filter((port) => port.direction === direction);
        return (
          listed.length > 0 && (
            <Section key={direction} title={t(direction === 'in' ? 'receives' : 'sends')}>
              <ul className="inspector-list">
                {listed.map((port) => (
                  <Message key={`${port.kind} ${port.name}`} {...scope} port={port} />
                ))}
              </ul>
            </Section>
          )
        );
      })}
    </div>
  );
}

function Message({ app, body, node, port }: NodeScope & { port: Port }): ReactNode {
  const { kind, name, direction, declared } = port;
  const [own, other] = direction === 'in' ? (['to', 'from'] as const) : (['from', 'to'] as const);
  const edges = body.edges.filter((edge) => edge[own] === node.id && edge.kind === kind && edge.name === name);
  const [handler] = extensionsBehind(body, node.id, direction, kind, name);
  const schema = handler && declaredMessage(app, handler, direction, kind, name);
  return (
    <li className="message">
      <details>
        <summary className="list-button">
          <ChevronRight size={12} className="muted" />
          <KindMark kind={kind} />
          <span className="truncate spacer">{name}</span>
          {!declared && <span className="muted">{t('undeclared')}</span>}
        </summary>
        <div className="message-fields">
          <Fields block={schema?.property} />
          {schema?.result && (
            <>
              <p className="section-title">{t('result')}</p>
              <Fields block={schema.result} />
            </>
          )}
        </div>
      </details>
      {edges.map((edge) => (
        <button
          key={edge.id}
          type="button"
          className="list-button message-peer"
          onClick={() => reveal({ edges: [edge.id] })}
        >
          <span className="truncate">{t(other, { node: edge[other] })}</span>
          {edge.inferred && <Badge>{t('inCode')}</Badge>}
        </button>
      ))}
    </li>
  );
}

function Fields({ block }: { block?: Block }): ReactNode {
  const rows = schemaRows(block, undefined);
  if (rows.length === 0) return <p className="muted">{t('noFields')}</p>;
  return rows.map(({ field, label, depth, sender }) => (
    <div key={field} className="row" style={{ paddingLeft: depth * 10 }}>
      <span className="truncate spacer">{label}</span>
      <span className="muted">{[sender?.type, sender?.required && t('required')].filter(Boolean).join(', ')}</span>
    </div>
  ));
}
