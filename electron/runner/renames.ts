import type { ExtensionNode } from '../../shared/model/app';
import { getOwn } from '../../shared/model/json';
import type { RunRequest } from '../../shared/model/run-requests';

/** This is what was chosen for a run's nodes, by their names. */
export type NodeChoices = Pick<RunRequest, 'standIns' | 'dummies' | 'overrides'> & {
  /** TEN's runtime runs these, so they need no stand-in whatever their language or role. */
  inTen?: string[];
};

/** Gives each new name with the old one. A node counts as renamed if one with its addon went as it came. */
function renames(before: ExtensionNode[], after: ExtensionNode[]): Map<string, string> {
  const missingFrom = (nodes: ExtensionNode[]) => (node: ExtensionNode) =>
    !nodes.some(({ name }) => name === node.name);
  const gone = before.filter(missingFrom(after));
  const oldNames = new Map<string, string>();
  for (const { name, addon } of after.filter(missingFrom(before))) {
    const index = gone.findIndex((node) => node.addon === addon);
    const [old] = index < 0 ? [] : gone.splice(index, 1);
    if (old) oldNames.set(name, old.name);
  }
  return oldNames;
}

/** Gives a renamed node what was chosen for it. The old name keeps its choices, since the edit may be undone. */
export function followRenames(choices: NodeChoices, before: ExtensionNode[], after: ExtensionNode[]): NodeChoices {
  const oldNames = [...renames(before, after)];
  const { standIns = [], dummies = [], overrides = {} } = choices;
  const follow = (names: string[]): string[] => [
    ...names,
    ...oldNames.filter(([name, old]) => names.includes(old) && !names.includes(name)).map(([name]) => name),
  ];
  const moved = oldNames.flatMap(([name, old]) => {
    const override = getOwn(overrides, old);
    return override ? [[name, override] as const] : [];
  });
  return {
    standIns: follow(standIns),
    dummies: follow(dummies),
    overrides: { ...overrides, ...Object.fromEntries(moved) },
  };
}
