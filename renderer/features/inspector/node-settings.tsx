import { type ReactNode, useMemo } from 'react';
import { nodeById } from '../../../shared/graph/body-index';
import type { Block } from '../../../shared/model/api';
import type { App, ExtensionNode, GraphBody, SubgraphNode } from '../../../shared/model/app';
import { documentOf } from '../../../shared/model/files';
import { getOwn, type JsonObject, type JsonText, setOwn } from '../../../shared/model/json';
import { textAt } from '../../../shared/model/json-text/document';
import { mergeProperty } from '../../../shared/model/settings';
import { edit } from '../../core/document/store';
import { invoke } from '../../core/registry';
import { Slot } from '../../core/slot';
import { DraftInput } from '../../forms/draft-input';
import type { Form } from '../../forms/form-context';
import { PropertyForm } from '../../forms/property-form';
import { useAddonForm } from '../../forms/use-addon-form';
import type { Scope } from './parts';
import { t } from './strings';

function ownSettings(
  { app, graph }: Scope,
  { id, place, property }: ExtensionNode | SubgraphNode,
): { own: JsonText } & Pick<Form, 'set' | 'showSource'> {
  const document = documentOf(app.snapshot, place.file);
  const written = document?.value === undefined ? undefined : textAt(document, [...place.path, 'property']);
  return {
    own: written ?? JSON.stringify(property),
    set: (path, value) => void edit({ op: 'set-property', in: graph, node: id, path, value }),
    showSource: (path) => invoke('source.reveal', { file: place.file, path: [...place.path, 'property', ...path] }),
  };
}

export function ExtensionSettings({ node, ...scope }: Scope & { node: ExtensionNode }): ReactNode {
  const addon = scope.app.addons.get(node.addon);
  const known = useAddonForm(node.addon);
  const setGroup = (group: string): void =>
    void edit({
      op: 'set-json',
      file: node.place.file,
      path: [...node.place.path, 'extension_group'],
      value: group ? JSON.stringify(group) : undefined,
    });
  return (
    <>
      <PropertyForm key={node.addon} addon={node.addon} {...known} {...ownSettings(scope, node)} />
      <dl className="inspector-facts">
        <dt>{t('group')}</dt>
        <dd>
          {scope.app.generation.groupsOnEndpoints ? (
            // Each connection repeats the group there, so it cannot be changed in this one place.
            node.group
          ) : (
            <DraftInput
              aria-label={t('group')}
              placeholder={t('notSet')}
              value={node.group ?? ''}
              validate={(text) => (/^(?:[A-Za-z_]\w*)?$/.test(text) ? undefined : t('badGroup'))}
              onCommit={setGroup}
            />
          )}
        </dd>
        {node.app && (
          <>
            <dt>{t('app')}</dt>
            <dd>{node.app}</dd>
          </>
        )}
      </dl>
      {addon && <Slot name="inspector.addon" props={{ addon }} />}
    </>
  );
}

/** Returns the exposed properties, with the types and values that they have on the nodes inside. */
function exposedSettings(app: App, body: GraphBody | undefined): { schema: Block; values: JsonObject } {
  const schema: Block = { properties: {}, required: [] };
  const values: JsonObject = {};
  for (const { name, node } of body?.exposedProperties ?? []) {
    const inner = body && nodeById(body, node);
    if (!inner || inner.type === 'selector') continue;
    const addon = inner.type === 'extension' ? app.addons.get(inner.addon) : undefined;
    const below =
      inner.type === 'subgraph'
        ? exposedSettings(app, inner.body)
        : { schema: addon?.api.property, values: addon?.defaults ?? {} };
    const type = getOwn(below.schema?.properties, name);
    const value = getOwn(mergeProperty(below.values, inner.property), name);
    if (value !== undefined) setOwn(values, name, value);
    if (type || value === undefined) setOwn(schema.properties, name, type ?? { type: 'string' });
  }
  return { schema, values };
}

export function SubgraphSettings({ node, ...scope }: Scope & { node: SubgraphNode }): ReactNode {
  const { schema, values } = useMemo(() => exposedSettings(scope.app, node.body), [scope.app, node.body]);
  if (node.body?.exposedProperties.length === 0 && Object.keys(node.property).length === 0) {
    return <p className="muted">{t('noExposed')}</p>;
  }
  const settings = ownSettings(scope, node);
  // An exposed property replaces the inner value whole, so a change within it must bring the rest along.
  const set: Form['set'] = (path, value) => {
    const [key = ''] = path;
    const inherited = path.length > 1 && !Object.hasOwn(node.property, key) ? getOwn(values, key) : undefined;
    if (inherited === undefined) return settings.set(path, value);
    const target = { op: 'set-property', in: scope.graph, node: node.id } as const;
    const edits = [
      { ...target, path: [key], value: JSON.stringify(inherited) },
      { ...target, path, value },
    ];
    void edit({ op: 'batch', label: `${node.name}.${path.join('.')}`, edits });
  };
  return (
    <PropertyForm closed addon={node.name} schema={schema} defaults={JSON.stringify(values)} {...settings} set={set} />
  );
}
