import { Expand, Image, LayoutGrid, Maximize, Spline, ZoomIn, ZoomOut } from 'lucide-react';
import { setPreference } from '../core/backend/preferences';
import { actingOn } from '../core/commands';
import type { Command } from '../core/feature';
import { focusRegion, rememberedRegion, setRegionOpen } from '../core/regions';
import { soleNode, type WindowState } from '../core/window-state';
import { toggleFold } from './actions/fold';
import { pickWire } from './actions/selection';
import { tidy } from './actions/tidy';
import { showsMinimap } from './minimap';
import { t } from './strings';
import { fitAll, zoom } from './viewport';

const hasCards = ({ cardCount }: WindowState): boolean => cardCount > 0;
const hasMinimap = ({ preferences, cardCount }: WindowState): boolean => showsMinimap(preferences.minimap, cardCount);

/** On a small screen, the panes around the canvas leave it less than half of the window. */
function maximise(): void {
  const panes = ['sidebar', 'inspector', 'dock'] as const;
  const hidden = panes.every((id) => rememberedRegion(id).collapsed);
  for (const id of panes) setRegionOpen(id, hidden);
}

const commands: Command[] = [
  {
    id: 'canvas.inspect',
    label: () => t('inspect'),
    keys: ['Enter'],
    when: ({ canvasEditable, selection }) => canvasEditable && selection.nodes.length + selection.edges.length > 0,
    run: () => focusRegion('inspector', 'input, select, textarea, button'),
  },
  {
    id: 'canvas.pick-wire',
    label: () => t('selectWire'),
    icon: Spline,
    keys: ['W'],
    menu: 'graph',
    order: 130,
    run: pickWire,
  },
  {
    id: 'canvas.unfold',
    label: () => t('unfold'),
    keys: ['P'],
    menu: 'graph',
    order: 140,
    ...actingOn(
      (state) => (state.canvasEditable ? soleNode(state) : undefined),
      ({ id }) => toggleFold(id),
    ),
  },
  {
    id: 'canvas.tidy',
    label: () => t('tidy'),
    icon: LayoutGrid,
    keys: ['T'],
    menu: 'graph',
    context: ['canvas'],
    order: 150,
    run: tidy,
  },
  {
    id: 'canvas.zoom-in',
    label: () => t('zoomIn'),
    icon: ZoomIn,
    keys: ['='],
    menu: 'view',
    order: 210,
    run: () => zoom('zoomIn'),
  },
  {
    id: 'canvas.zoom-out',
    label: () => t('zoomOut'),
    icon: ZoomOut,
    keys: ['-'],
    menu: 'view',
    order: 220,
    run: () => zoom('zoomOut'),
  },
  {
    id: 'canvas.fit',
    label: () => t('fit'),
    icon: Maximize,
    keys: ['F'],
    menu: 'view',
    context: ['canvas'],
    order: 230,
    run: fitAll,
  },
  {
    id: 'canvas.maximise',
    label: () => t('maximise'),
    icon: Expand,
    keys: ['Z'],
    menu: 'view',
    order: 235,
    when: ({ canvasEditable }) => canvasEditable,
    run: maximise,
  },
  {
    id: 'canvas.minimap',
    label: () => t('minimap'),
    keys: ['M'],
    menu: 'view',
    order: 240,
    checked: hasMinimap,
    run: (state) => setPreference('minimap', !hasMinimap(state)),
  },
  ...(['svg', 'png', 'mermaid'] as const).map(
    (format, index): Command => ({
      id: `canvas.export-${format}`,
      label: () => t(`export.${format}`),
      icon: Image,
      menu: 'file',
      order: 510 + index,
      when: (state) => hasCards(state) && (format !== 'mermaid' || state.canvasEditable),
      run: async () => (await import('./export')).exportGraph(format),
    }),
  ),
];

export const viewCommands = commands.map((command) => ({
  when: hasCards,
  ...command,
  onCanvas: true,
  onAnyScreen: true,
}));
