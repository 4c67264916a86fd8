import { boundsOf, type Point } from '../../../shared/drawing/geometry';
import { freeSpot } from '../../../shared/drawing/placement';
import { boxOf } from '../../../shared/drawing/scene';
import { copyFragment } from '../../../shared/edit/fragment';
import { UserError } from '../../../shared/model/errors';
import { select } from '../../core/document/selection';
import { edit } from '../../core/document/store';
import { isOnCanvas } from '../../core/regions';
import { selectedNodes, windowState } from '../../core/window-state';
import { showError } from '../../ui';
import { moveCards, showDocument, useCanvas } from '../store';
import { t } from '../strings';
import { bringIntoView, defaultSpot, holdViewport } from '../viewport';
import { canEdit, editedGraph } from './editing';
import { deleteSelection } from './selection';

interface Copy {
  /** The nodes are copied as TEN JSON, which has no place for positions. */
  text: string;
  positions?: (Point | undefined)[];
}

let lastCopy: Copy | undefined;

function copyOfSelection(): Copy {
  const { app, ref } = editedGraph();
  const ids = selectedNodes(windowState()).map(({ id }) => id);
  const { placement } = useCanvas.getState();
  return { text: copyFragment(app, ref, ids), positions: ids.map((id) => placement.get(id)) };
}

/** `navigator.clipboard` is missing on a page served over plain http, where the old way still works. */
export function copySelection(): void {
  const copy = copyOfSelection();
  lastCopy = copy;
  const fill = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopImmediatePropagation();
    event.clipboardData?.setData('text/plain', copy.text);
  };
  window.addEventListener('copy', fill, true);
  document.execCommand('copy');
  window.removeEventListener('copy', fill, true);
}

export async function cutSelection(): Promise<void> {
  copySelection();
  await deleteSelection();
}

export async function pasteFromClipboard(): Promise<void> {
  const text = (await navigator.clipboard?.readText().catch(() => undefined)) ?? lastCopy?.text;
  if (text === undefined) throw new UserError(t('clipboardClosed'));
  await pasteText(text);
}

function pasteText(text: string): Promise<void> {
  return paste(lastCopy?.text === text.replaceAll('\r\n', '\n') ? lastCopy : { text }, defaultSpot());
}

export function duplicateSelection(): Promise<void> {
  const copy = copyOfSelection();
  return paste(copy, boundsOf(copy.positions?.filter((point) => point !== undefined) ?? []));
}

async function paste({ text, positions }: Copy, at: Point): Promise<void> {
  const wasEmpty = editedGraph().body.nodes.length === 0;
  if (!wasEmpty) holdViewport();
  const added = (await edit({ op: 'paste', in: editedGraph().ref, fragment: text }))?.added;
  if (!added) return;
  showDocument();
  select({ nodes: added });
  if (wasEmpty) return;

  const { scene, placement } = useCanvas.getState();
  const boxes = new Map(Array.from(scene.cards.values(), (card) => [card.id, boxOf(card, placement)]));
  const pasted = added.flatMap((id, index) => {
    const box = boxes.get(id);
    boxes.delete(id);
    return box ? { id, ...box, ...positions?.[index] } : [];
  });
  const bounds = boundsOf(pasted);
  const spot = freeSpot({ ...bounds, x: at.x, y: at.y }, [...boxes.values()]);
  moveCards(pasted.map(({ id, x, y }) => [id, { x: x - bounds.x + spot.x, y: y - bounds.y + spot.y }]));
  bringIntoView(added);
}

/** The browser's own event gives the text without asking for a permission. */
export function listenForPaste(): void {
  document.addEventListener('paste', (event) => {
    const text = event.clipboardData?.getData('text/plain');
    if (!text || !canEdit() || !isOnCanvas(document.activeElement)) return;
    event.preventDefault();
    pasteText(text).catch(showError);
  });
}
