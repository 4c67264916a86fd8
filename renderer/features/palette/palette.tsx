import './palette.css';
import { ChevronDown, ChevronRight, Library, Plus } from 'lucide-react';
import { memo, type ReactNode, useDeferredValue, useState } from 'react';
import { type Addon, ROLES, type Role } from '../../../shared/model/app';
import { addNode } from '../../canvas/actions/add-node';
import { ADDON_DRAG } from '../../canvas/pointer';
import { setPreference, usePreference } from '../../core/backend/preferences';
import { useDocument } from '../../core/document/store';
import { Button, EmptyState, RoleIcon, rankMatches, roleLabel, SearchInput, showError } from '../../ui';
import { moveFocusByArrows } from '../../ui/roving';
import { showAddon } from './addon-details';
import { MoreAddons } from './more-addons';
import { t } from './strings';

/** This many rows more than fill the column. The rest are drawn straight after the window's first frame. */
const FIRST_ROWS = 30;

export function Palette(): ReactNode {
  const addons = useDocument(({ app }) => app?.addons);
  const [query, setQuery] = useState('');
  const sorted = [...(addons?.values() ?? [])].sort((a, b) => a.name.localeCompare(b.name));
  const found = rankMatches(sorted, query, ({ name, description, role }) => [name, description, roleLabel(role), role]);
  const rows = useDeferredValue(Infinity, FIRST_ROWS);
  const drawn = found.toSorted((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role)).slice(0, rows);
  return (
    <section className="palette" aria-label={t('palette')} onKeyDown={moveFocusByArrows}>
      <SearchInput data-roving label={t('search')} value={query} onChange={(event) => setQuery(event.target.value)} />
      <div className="sidebar-list">
        {ROLES.map((role) => (
          <Group key={role} of={role} addons={drawn.filter((addon) => addon.role === role)} searching={query !== ''} />
        ))}
        {found.length === 0 && <EmptyState title={t('noMatch')} hint={t('noMatchHint')} />}
        <MoreAddons query={query.trim()} />
      </div>
    </section>
  );
}

function Group({ of: role, addons, searching }: { of: Role; addons: Addon[]; searching: boolean }): ReactNode {
  const folded = usePreference<boolean>(`palette.folded.${role}`) === true && !searching;
  if (addons.length === 0) return null;
  return (
    <div>
      <button
        type="button"
        className="palette-group"
        data-roving={searching ? undefined : true}
        aria-expanded={!folded}
        onClick={() => setPreference(`palette.folded.${role}`, !folded)}
      >
        {folded ? <ChevronRight size={12} /> : <ChevronDown size={12} />}
        <span className="truncate spacer">{roleLabel(role)}</span> {addons.length}
      </button>
      {!folded && (
        <ul aria-label={roleLabel(role)}>
          {addons.map(({ name, description, origin }) => (
            <AddonRow key={name} name={name} description={description} origin={origin} of={role} />
          ))}
        </ul>
      )}
    </div>
  );
}

const AddonRow = memo(function AddonRow({
  name,
  description,
  origin,
  of: role,
}: Pick<Addon, 'name' | 'description' | 'origin'> & { of: Role }): ReactNode {
  return (
    <li className="sidebar-row">
      <button
        type="button"
        data-roving
        data-addon={name}
        tabIndex={-1}
        title={[name, description, origin === 'library' && t('borrowed')].filter(Boolean).join('\n')}
        draggable
        onDragStart={({ dataTransfer }) => {
          dataTransfer.setData(ADDON_DRAG, name);
          dataTransfer.effectAllowed = 'copy';
        }}
        onClick={() => showAddon(name)}
      >
        <RoleIcon role={role} />
        <span className="truncate">{name}</span>
        {origin === 'library' && (
          <Library size={12} className="palette-borrowed" role="img" aria-label={t('borrowed')} />
        )}
      </button>
      <Button
        variant="ghost"
        size="small"
        className="icon-only"
        icon={Plus}
        tabIndex={-1}
        aria-label={t('add', { name })}
        title={t('add', { name })}
        onClick={() => void addNode(name).catch(showError)}
      />
    </li>
  );
});
