import { Unplug } from 'lucide-react';
import type { Point } from '../../../shared/drawing/geometry';
import { freeSpot } from '../../../shared/drawing/placement';
import { boxOf, HEADER_HEIGHT, rowCentre } from '../../../shared/drawing/scene';
import { freeName } from '../../../shared/edit/lookup';
import { type Addon, type EdgeKey, ROLES, type Role } from '../../../shared/model/app';
import type { Edit } from '../../../shared/model/edit';
import { select } from '../../core/document/selection';
import { edit } from '../../core/document/store';
import { filterItems, type PickItem, pick, RoleIcon, roleLabel, toast } from '../../ui';
import { moveCards, showDocument, useCanvas } from '../store';
import { t } from '../strings';
import { bringIntoView, defaultSpot, focusCanvas, holdViewport } from '../viewport';
import { bypassIn, replaceAction } from '../wiring/bypass';
import { edgeBetween, fittingAddons, type WireEnd } from '../wiring/refusal';
import { editedGraph, namesOf } from './editing';

/** TEN's controllers address nodes by these names, so a new node that takes one works at once. */
const USUAL_NAMES: Partial<Record<Role, string>> = {
  asr: 'stt',
  llm: 'llm',
  realtime: 'v2v',
  tts: 'tts',
  control: 'main_control',
};
const ADDON_NAME = /^[A-Za-z_]\w*$/;

/** Adds a node at a point of the canvas, wired to `start` in the same undo step if that is given. */
export async function addNode(addon: string, at: Point = defaultSpot(), start?: WireEnd): Promise<void> {
  const { app, body, ref } = editedGraph();
  const usual = USUAL_NAMES[app.addons.get(addon)?.role ?? 'other'];
  const taken = namesOf(body.nodes);
  const name = usual && !taken.has(usual) ? usual : freeName(addon, taken);
  const add: Edit = { op: 'add-node', in: ref, name, addon };
  const wire: Edit | undefined = start && { op: 'connect', in: ref, edge: edgeBetween(start, name) };
  holdViewport();
  const plan = await edit(wire ? { op: 'batch', label: t('addLabel', { name }), edits: [add, wire] } : add);
  if (!plan) return;

  showDocument();
  const id = plan.added?.[0] ?? name;
  const { scene, placement } = useCanvas.getState();
  const card = scene.cards.get(id);
  if (!card) return;
  const corner = start
    ? { x: start.port.direction === 'out' ? at.x : at.x - card.width, y: at.y - rowCentre(0) }
    : { x: at.x - card.width / 2, y: at.y - HEADER_HEIGHT / 2 };
  const others = [...scene.cards.values()].filter((other) => other !== card).map((other) => boxOf(other, placement));
  moveCards([[id, freeSpot({ ...boxOf(card, placement), ...corner }, others)]]);
  select({ nodes: [id] });
  bringIntoView([id]);
  focusCanvas();
  if (start) warnOfBypass(edgeBetween(start, id));
}

function warnOfBypass(edge: EdgeKey): void {
  const { app, body } = editedGraph();
  const bypass = bypassIn(app, body, edge);
  if (bypass) toast(bypass.message, { tone: 'danger', action: bypass.replace && replaceAction(bypass.replace) });
}

function addonItem({ name, description, role }: Addon): PickItem<string> {
  return { value: name, label: name, detail: description, group: roleLabel(role), icon: <RoleIcon role={role} /> };
}

/**
 * Asks for an addon and adds a node of it. When a wire is being drawn, only the addons that fit the wire are listed.
 */
export async function quickAdd(at: Point = defaultSpot(), start?: WireEnd): Promise<void> {
  const { app, body } = editedGraph();
  const addons = start ? fittingAddons(app, body, start) : [...app.addons.values()];
  addons.sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role) || a.name.localeCompare(b.name));
  const absent = (name: string, group: string): PickItem<string> => ({
    value: name,
    label: name,
    group,
    icon: <Unplug size={14} className="muted" />,
  });
  const declared = start ? [] : [...app.declaredAddons].filter((name) => !app.addons.has(name));
  const items = [...addons.map(addonItem), ...declared.map((name) => absent(name, t('group.notInstalled')))];
  const addon = await pick({
    title: start ? t(`addFitting.${start.port.direction}`, { name: start.port.name }) : t('addTitle'),
    placeholder: t('addonPlaceholder'),
    empty: t(start ? 'noFittingAddon' : 'noAddon'),
    items: (query) => {
      const found = filterItems(items, query);
      const name = query.trim();
      const typed = !start && ADDON_NAME.test(name) && !items.some(({ value }) => value === name);
      return typed ? [...found, absent(name, t('group.typedAddon'))] : found;
    },
  });
  if (addon) await addNode(addon, at, start);
}
