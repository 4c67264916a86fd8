import { useQuery } from '@tanstack/react-query';
import { Command } from 'cmdk';
import { Library } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Lack } from '../../../shared/contract/readiness';
import type { Addon, App, ExtensionNode } from '../../../shared/model/app';
import { backendQuery } from '../../core/backend/queries';
import { Badge, RoleIcon, roleLabel } from '../../ui';
import { lastUsedSettings } from './last-used';
import { startingSettings } from './starting-settings';
import { t } from './strings';

interface AddonListProps {
  app: App;
  node: ExtensionNode;
  chosen: string;
  onChoose(addon: string): void;
  onConfirm(): void;
}

function Readiness({ lacks }: { lacks: Lack[] | undefined }): ReactNode {
  if (!lacks) return null;
  if (lacks.length === 0) return <Badge tone="success">{t('ready')}</Badge>;
  return (
    <Badge title={lacks.map(({ message }) => message).join('\n')}>
      {t(lacks.every(({ what }) => what === 'variable') ? 'lack.variable' : 'lack.other')}
    </Badge>
  );
}

/** Lists the addons that could take a node's place. Those of its role come first, led by the bundled ones. */
export function candidatesFor(app: App, node: ExtensionNode): [sameRole: Addon[], others: Addon[]] {
  const all = [...app.addons.values()].sort(
    (a, b) => Number(b.origin === 'bundled') - Number(a.origin === 'bundled') || a.name.localeCompare(b.name),
  );
  return [all.filter(({ role }) => role === node.role), all.filter(({ role }) => role !== node.role)];
}

export function AddonList({ app, node, chosen, onChoose, onConfirm }: AddonListProps): ReactNode {
  const [search, setSearch] = useState('');
  const [sameRole, others] = candidatesFor(app, node);
  const { data: readiness } = useQuery(
    backendQuery('readiness.addons', {
      addons: sameRole.map(({ name }) => ({
        addon: name,
        property: startingSettings(app, node, name, lastUsedSettings(name)),
      })),
    }),
  );

  function group(heading: string, addons: Addon[]): ReactNode {
    const found = addons.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase()));
    if (found.length === 0) return null;
    return (
      <Command.Group heading={heading}>
        {found.map(({ name, role, origin }) => (
          <Command.Item key={name} value={name}>
            <RoleIcon role={role} />
            <span className="truncate spacer">{name}</span>
            {origin === 'library' && <Library size={12} className="muted" role="img" aria-label={t('borrowed')} />}
            {name === node.addon ? (
              <Badge tone="accent">{t('current')}</Badge>
            ) : (
              <Readiness lacks={readiness?.[name]} />
            )}
          </Command.Item>
        ))}
      </Command.Group>
    );
  }

  return (
    <Command
      className="replace-addons"
      label={t('search')}
      shouldFilter={false}
      disablePointerSelection
      value={chosen}
      onValueChange={onChoose}
    >
      <Command.Input
        className="input"
        placeholder={t('search')}
        value={search}
        onValueChange={setSearch}
        onKeyDown={(event) => event.key === 'Enter' && !event.nativeEvent.isComposing && onConfirm()}
      />
      <Command.List label={t('addons')}>
        <Command.Empty className="muted">{t('noMatch')}</Command.Empty>
        {group(roleLabel(node.role), sameRole)}
        {group(t('otherRoles'), others)}
      </Command.List>
    </Command>
  );
}
