import type { Problem } from '../../../shared/model/problem';
import type { ProblemGroup } from '../../../shared/model/problem-groups';

const SECTIONS = ['here', 'elsewhere', 'setupHere', 'setupElsewhere'] as const;
export type Section = (typeof SECTIONS)[number];

export type Row = { key: string } & (
  | { type: 'section'; section: Section; count: number; open: boolean }
  | { type: 'cause'; group: ProblemGroup; open: boolean }
  | { type: 'place'; problem: Problem }
);

function sectionOf({ kind, places: [{ graph }] }: ProblemGroup, shownGraph: string | undefined): Section {
  const here = graph === undefined || shownGraph === undefined || graph === shownGraph;
  return kind === 'setup' ? (here ? 'setupHere' : 'setupElsewhere') : here ? 'here' : 'elsewhere';
}

/**
 * Lays the groups out under their headings. Faults start unfolded and set-up folded, and `toggled` holds the keys of
 * the rows that the user has turned the other way.
 */
export function rowsOf(groups: ProblemGroup[], shownGraph: string | undefined, toggled: ReadonlySet<string>): Row[] {
  return SECTIONS.flatMap((section): Row[] => {
    const members = groups.filter((group) => sectionOf(group, shownGraph) === section);
    if (members.length === 0) return [];
    const isAll = members.length === groups.length;
    const open = (section !== 'setupElsewhere' || isAll) !== toggled.has(section);
    const heading: Row = { type: 'section', key: section, section, count: members.length, open };
    if (!open) return [heading];
    const rows = members.flatMap((group): Row[] => {
      const { key, kind, places } = group;
      const open = places.length > 1 && (kind === 'error' || kind === 'warning') !== toggled.has(key);
      const beneath = (open ? places : []).map(
        (problem, index): Row => ({ type: 'place', key: `${key} ${index}`, problem }),
      );
      return [{ type: 'cause', key, group, open }, ...beneath];
    });
    return section === 'here' && isAll ? rows : [heading, ...rows];
  });
}
