import { AudioLines, CopyPlus, Pencil, Plus, Trash2, Workflow } from 'lucide-react';
import type { Graph } from '../../../shared/model/app';
import { actingOn } from '../../core/commands';
import type { Command, Feature } from '../../core/feature';
import { currentGraph, hasApp } from '../../core/window-state';
import { createGraph, deleteGraph, duplicateGraph, renameGraph, toggleAutoStart } from './actions';
import { followDocument } from './current-graph';
import { t } from './strings';

const TEMPLATES = [
  ['empty', Plus],
  ['cascade', Workflow],
  ['realtime', AudioLines],
] as const;

function onGraph(
  verb: 'rename' | 'duplicate' | 'auto-start' | 'delete',
  order: number,
  run: (graph: Graph) => unknown,
): Command {
  return {
    id: `graphs.${verb}`,
    label: () => t(verb),
    menu: 'graph',
    context: ['graph'],
    order,
    ...actingOn(currentGraph, run),
  };
}

export const feature: Feature = {
  start: followDocument,
  commands: [
    ...TEMPLATES.map(
      ([template, icon], index): Command => ({
        id: `graphs.new-${template}`,
        label: () => t(`new.${template}`),
        icon,
        menu: 'graph',
        order: 10 + index,
        when: hasApp,
        run: () => createGraph(template),
      }),
    ),
    { ...onGraph('rename', 810, renameGraph), icon: Pencil },
    { ...onGraph('duplicate', 820, duplicateGraph), icon: CopyPlus },
    { ...onGraph('auto-start', 830, toggleAutoStart), checked: (state) => currentGraph(state)?.autoStart === true },
    { ...onGraph('delete', 990, deleteGraph), icon: Trash2 },
  ],
};
