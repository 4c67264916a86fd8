import './search.css';
import { Search, SlidersHorizontal, Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { focusCanvas } from '../../canvas/viewport';
import { commandItems } from '../../core/command-items';
import { runCommand } from '../../core/commands';
import { reveal, useSelection } from '../../core/document/selection';
import { currentApp, useDocument } from '../../core/document/store';
import { filterItems, Keys, KindMark, type PickItem, pick, RoleIcon } from '../../ui';
import { type Finding, findings } from './findings';
import { t } from './strings';

type Item = PickItem<() => unknown>;

const SORTS = ['node', 'graph', 'message', 'setting'] as const;
const MOST_OF_A_SORT = 30;

function iconOf({ sort, role, kind }: Finding): ReactNode {
  if (role) return <RoleIcon role={role} />;
  if (kind) return <KindMark kind={kind} />;
  return sort === 'graph' ? <Workflow size={14} /> : <SlidersHorizontal size={14} />;
}

function itemOf(finding: Finding): Item {
  return {
    label: finding.label,
    detail: finding.detail,
    group: t(finding.sort),
    icon: <span className="menu-icon">{iconOf(finding)}</span>,
    value() {
      reveal(finding.target);
      focusCanvas();
    },
  };
}

export async function search(): Promise<void> {
  const shown = useSelection.getState().graph?.graph;
  const elsewhere = ({ target }: Finding): number => Number(target.graph.graph !== shown);
  const all = findings(currentApp()).sort((a, b) => elsewhere(a) - elsewhere(b));
  const lists = SORTS.map((sort) => all.filter((finding) => finding.sort === sort).map(itemOf));
  const commands = commandItems().map((item) => ({ ...item, group: t('command') }));
  const go = await pick({
    title: t('title'),
    placeholder: t('placeholder'),
    empty: t('nothing'),
    items(query) {
      if (query.startsWith('>')) return filterItems(commands, query.slice(1));
      const found = [...lists, commands].map((list) => filterItems(list, query).slice(0, MOST_OF_A_SORT));
      // A sort whose best match is by name goes before those that only mention the words.
      const byName = (list: Item[]): number =>
        Number(list[0]?.label.toLowerCase().includes(query.trim().toLowerCase()) ?? 0);
      return found.sort((a, b) => byName(b) - byName(a)).flat();
    },
  });
  await go?.();
}

export function SearchButton(): ReactNode {
  if (!useDocument(({ app }) => app !== undefined)) return null;
  return (
    <button type="button" className="button search-button" onClick={() => void runCommand('search.open')}>
      <Search size={13} />
      <span className="spacer">{t('search')}</span>
      <Keys keys="Mod+K" />
    </button>
  );
}
