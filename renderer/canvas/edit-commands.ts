import {
  Cable,
  ClipboardPaste,
  Copy,
  CopyPlus,
  CornerLeftUp,
  Layers,
  LogIn,
  Pencil,
  Plus,
  Scissors,
  SquareArrowOutUpRight,
  Trash2,
} from 'lucide-react';
import { actingOn } from '../core/commands';
import type { Command } from '../core/feature';
import { selectedNodes, soleNode, type WindowState } from '../core/window-state';
import { quickAdd } from './actions/add-node';
import { copySelection, cutSelection, duplicateSelection, pasteFromClipboard } from './actions/clipboard';
import { deleteSelection, renameSelection, selectAll } from './actions/selection';
import { enterSubgraph, leaveSubgraph, makeSubgraph } from './actions/subgraphs';
import { t } from './strings';
import { exposeMessage, wireByName } from './wiring/by-name';

const isEditable = ({ canvasEditable }: WindowState): boolean => canvasEditable;
const hasNodes = (state: WindowState): boolean => isEditable(state) && selectedNodes(state).length > 0;
const inSubgraph = (state: WindowState): boolean => isEditable(state) && !!state.selection.graph?.subgraphs?.length;

const commands: Command[] = [
  {
    id: 'canvas.add',
    label: () => t('addNode'),
    icon: Plus,
    keys: ['Tab', 'A'],
    menu: 'graph',
    context: ['canvas'],
    order: 110,
    when: isEditable,
    run: () => quickAdd(),
  },
  {
    id: 'canvas.connect',
    label: () => t('connect'),
    icon: Cable,
    keys: ['C'],
    menu: 'graph',
    context: ['node'],
    order: 120,
    ...actingOn(soleNode, ({ id }) => wireByName(id)),
  },
  {
    id: 'canvas.rename',
    label: () => t('rename'),
    icon: Pencil,
    keys: ['F2'],
    menu: 'edit',
    context: ['node'],
    order: 350,
    ...actingOn(soleNode, renameSelection),
  },
  {
    id: 'canvas.cut',
    label: () => t('cut'),
    icon: Scissors,
    keys: ['Mod+X'],
    menu: 'edit',
    context: ['node'],
    order: 310,
    when: hasNodes,
    run: cutSelection,
  },
  {
    id: 'canvas.copy',
    label: () => t('copy'),
    icon: Copy,
    keys: ['Mod+C'],
    menu: 'edit',
    context: ['node'],
    order: 320,
    when: hasNodes,
    run: copySelection,
  },
  {
    id: 'canvas.paste',
    label: () => t('paste'),
    icon: ClipboardPaste,
    keys: ['Mod+V'],
    clipboard: true,
    menu: 'edit',
    context: ['canvas'],
    order: 330,
    when: isEditable,
    run: pasteFromClipboard,
  },
  {
    id: 'canvas.duplicate',
    label: () => t('duplicate'),
    icon: CopyPlus,
    keys: ['Mod+D'],
    menu: 'edit',
    context: ['node'],
    order: 340,
    when: hasNodes,
    run: duplicateSelection,
  },
  {
    id: 'canvas.select-all',
    label: () => t('selectAll'),
    keys: ['Mod+A'],
    menu: 'edit',
    context: ['canvas'],
    order: 360,
    when: isEditable,
    run: selectAll,
  },
  {
    id: 'canvas.enter-subgraph',
    label: () => t('enterSubgraph'),
    icon: LogIn,
    keys: ['Enter'],
    menu: 'graph',
    context: ['node'],
    order: 410,
    when: (state) => soleNode(state)?.type === 'subgraph',
    run: enterSubgraph,
  },
  {
    id: 'canvas.leave-subgraph',
    label: () => t('leaveSubgraph'),
    icon: CornerLeftUp,
    keys: ['Alt+ArrowUp'],
    menu: 'graph',
    context: ['canvas'],
    order: 420,
    when: inSubgraph,
    run: leaveSubgraph,
  },
  {
    id: 'canvas.make-subgraph',
    label: () => t('makeSubgraph'),
    icon: Layers,
    keys: ['Mod+G'],
    menu: 'graph',
    context: ['node'],
    order: 430,
    when: hasNodes,
    run: makeSubgraph,
  },
  {
    id: 'canvas.expose',
    label: () => t('expose'),
    icon: SquareArrowOutUpRight,
    menu: 'graph',
    context: ['node'],
    order: 440,
    ...actingOn(
      (state) => (inSubgraph(state) ? soleNode(state) : undefined),
      ({ id }) => exposeMessage(id),
    ),
  },
  {
    id: 'canvas.delete',
    label: () => t('delete'),
    icon: Trash2,
    keys: ['Delete', 'Backspace'],
    menu: 'edit',
    context: ['node', 'edge'],
    order: 990,
    when: (state) => hasNodes(state) || (isEditable(state) && state.selection.edges.length > 0),
    run: deleteSelection,
  },
];

export const editCommands = commands.map((command) => ({ ...command, onCanvas: true }));
