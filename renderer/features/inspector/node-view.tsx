import { ArrowLeftRight } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { create } from 'zustand';
import type { GraphNode } from '../../../shared/model/app';
import { select, showGraph, useSelection } from '../../core/document/selection';
import { edit, useDocument } from '../../core/document/store';
import { invoke } from '../../core/registry';
import { Slot } from '../../core/slot';
import { DraftInput } from '../../forms/draft-input';
import { Button, Tabs } from '../../ui';
import { NodeMessages } from './node-messages';
import { ExtensionSettings, SubgraphSettings } from './node-settings';
import { NodeIcon, type Scope, SourceButton } from './parts';
import { SelectorSettings } from './selector-settings';
import { t } from './strings';

/** The tab stays as it is from node to node. */
const useTab = create<{ tab: string }>(() => ({ tab: 'settings' }));

/** The form shows these at the field itself. */
const SHOWN_IN_FORM = new Set(['env-unset', 'env-blank', 'secret-literal']);

export function NodeView({ node, ...scope }: Scope & { node: GraphNode }): ReactNode {
  const { graph } = scope;
  const { tab } = useTab();
  const all = useDocument((state) => state.problems);
  const problems = useMemo(
    () =>
      all.filter(
        (problem) => problem.graph === graph.graph && problem.node === node.id && !SHOWN_IN_FORM.has(problem.rule),
      ),
    [all, graph, node.id],
  );

  async function rename(name: string): Promise<void> {
    const plan = await edit({ op: 'rename-node', in: graph, node: node.id, name });
    const { nodes, edges } = useSelection.getState();
    // Leaving the field may itself have selected something else.
    if (plan && edges.length === 0 && nodes.every((id) => id === node.id)) select({ nodes: [name] });
  }

  const settings = (
    <>
      <Slot name="inspector.node" props={{ node }} />
      <div className="inspector-body">
        <Slot name="inspector.problems" props={{ problems }} />
        {node.type === 'extension' && <ExtensionSettings {...scope} node={node} />}
        {node.type === 'subgraph' && <SubgraphSettings {...scope} node={node} />}
        {node.type === 'selector' && <SelectorSettings {...scope} node={node} />}
      </div>
    </>
  );
  return (
    <>
      <header className="inspector-header">
        <div className="inspector-name">
          <NodeIcon node={node} size={16} />
          <DraftInput aria-label={t('nodeName')} value={node.name} onCommit={(name) => void rename(name.trim())} />
          <SourceButton place={node.place} />
        </div>
        <div className="row">
          <Origin {...scope} node={node} />
        </div>
      </header>
      <Tabs
        label={t('details')}
        value={tab}
        onChange={(id) => useTab.setState({ tab: id })}
        tabs={[
          { id: 'settings', title: t('settings'), content: settings },
          { id: 'messages', title: t('messages'), content: <NodeMessages {...scope} node={node} /> },
        ]}
      />
    </>
  );
}

/** Shows what the node is an instance of. */
function Origin({ app, graph, node }: Scope & { node: GraphNode }): ReactNode {
  if (node.type === 'selector') return <span className="muted">{t('selector')}</span>;
  if (node.type === 'subgraph') {
    const inner = { graph: graph.graph, subgraphs: [...(graph.subgraphs ?? []), node.id] };
    return (
      <>
        <span className="muted truncate spacer" title={node.importUri}>
          {node.importUri}
        </span>
        <Button size="small" disabled={!node.body} onClick={() => showGraph(inner)}>
          {t('openSubgraph')}
        </Button>
      </>
    );
  }
  const addon = app.addons.get(node.addon);
  return (
    <>
      <span
        className="muted truncate spacer"
        title={[node.addon, addon?.version, addon?.description].join('\n').trim()}
      >
        {node.addon}
      </span>
      <Button size="small" icon={ArrowLeftRight} onClick={() => invoke('replace.open', { node: node.id })}>
        {t('replace')}
      </Button>
    </>
  );
}
