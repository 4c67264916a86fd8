import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { backendQuery } from '../core/backend/queries';
import { useDocument } from '../core/document/store';
import { textOf } from '../core/document/text';
import type { FormSources, Hint } from './fields';

/** Test suites keep configurations that are wrong on purpose. */
const MEANT_TO_FAIL = /invalid|miss|wrong|bad|error|fail/i;

/** Gathers what the open app knows about an addon's settings: its schema, its defaults, and values seen elsewhere. */
export function useAddonForm(name: string | undefined): Omit<FormSources, 'own'> {
  const app = useDocument((state) => state.app);
  const addon = name === undefined ? undefined : app?.addons.get(name);
  const { data: extras } = useQuery({
    ...backendQuery('workspace.addonExtras', { addon: name ?? '' }),
    enabled: addon !== undefined,
    // Hints that are kept show at once when the user comes back to a node.
    gcTime: Number.POSITIVE_INFINITY,
  });
  const hints = useMemo((): Hint[] => {
    const fromNodes = (app?.graphs ?? []).flatMap((graph) =>
      graph.flat.nodes
        .filter((node) => node.addon === name)
        .map((node) => ({ source: `${graph.name} › ${node.name}`, value: node.property })),
    );
    const fromTests = Object.entries(extras?.testConfigs ?? {})
      .filter(([file]) => !MEANT_TO_FAIL.test(file))
      .map(([file, value]) => ({ source: `tests/configs/${file}`, value }));
    return [...fromNodes, ...fromTests];
  }, [app, name, extras]);
  const defaults = app && addon && !addon.broken ? textOf(app.snapshot, `${addon.folder}/property.json`) : undefined;
  return { schema: addon?.api.property, defaults: defaults ?? JSON.stringify(addon?.defaults ?? {}), hints };
}
