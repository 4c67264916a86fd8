import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Addon, App, ExtensionNode } from '../../../shared/model/app';
import type { JsonObject } from '../../../shared/model/json';
import { backendQuery } from '../../core/backend/queries';
import { Banner, roleLabel } from '../../ui';
import { t } from './strings';

/** Says how a running node is replaced. */
export type SwapKind = 'live' | 'restart';

interface CautionsProps {
  app: App;
  node: ExtensionNode;
  addon: Addon;
  property: JsonObject;
  swap?: SwapKind;
}

function warningsOf({ app, node, addon, swap }: CautionsProps): string[] {
  const wasLegacy = app.addons.get(node.addon)?.legacyTts;
  const names = { addon: addon.name, was: node.addon };
  return [
    addon.role !== node.role && t('otherRole', { ...names, role: roleLabel(addon.role), was: roleLabel(node.role) }),
    addon.legacyTts && !wasLegacy && t('legacy', names),
    addon.role === 'tts' && !addon.legacyTts && wasLegacy && t('newer', names),
    swap === 'restart' && t('restarts'),
    addon.broken,
  ].filter((warning) => typeof warning === 'string');
}

/** Shows what the user should know before choosing this addon, and what it lacks in order to run here. */
export function Cautions(props: CautionsProps): ReactNode {
  const { addon, property, swap } = props;
  const { data } = useQuery(backendQuery('readiness.addons', { addons: [{ addon: addon.name, property }] }));
  // For a restart, TEN's runtime brings its own Python and packages.
  const lacks = (data?.[addon.name] ?? []).filter(({ what }) => swap !== 'restart' || what === 'variable');
  return (
    <>
      {warningsOf(props).map((warning) => (
        <Banner key={warning} tone="warning">
          {warning}
        </Banner>
      ))}
      {lacks.map((lack) => (
        <Banner key={lack.message}>{lack.message}</Banner>
      ))}
    </>
  );
}
