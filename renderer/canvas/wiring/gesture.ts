import { type PointerEvent as ReactPointerEvent, useMemo } from 'react';
import { create } from 'zustand';
import { centreOf, type Point } from '../../../shared/drawing/geometry';
import { type Card, portId, portsOfCard } from '../../../shared/drawing/scene';
import { showError } from '../../ui';
import { quickAdd } from '../actions/add-node';
import { canEdit, editedGraph } from '../actions/editing';
import { useCanvas } from '../store';
import { mountedCanvas, panBy, toCanvas } from '../viewport';
import { connect } from './connect';
import { counterpart, type Message, refusalOf, type WireEnd } from './refusal';

interface Wiring {
  start?: WireEnd;
  /** The wire starts at this point of the canvas. */
  from?: Point;
  to?: Point;
  /** This says why the wire would be refused where the pointer now is. */
  refusal?: string;
}

/** An offer is the port that a card shows for the wire being dragged. */
export interface Offer {
  port: string;
  verdict: 'fits' | 'misfit';
}

export const useWiring = create<Wiring>(() => ({}));

const DRAG_THRESHOLD = 4;
const PAN = { border: 24, step: 12 };

export function useOffer(card: Card): Offer | undefined {
  const start = useWiring((wiring) => wiring.start);
  return useMemo(() => {
    if (!start || start.node === card.id || !canEdit()) return undefined;
    const port = portId(counterpart(start.port));
    if (!portsOfCard(card).some((own) => portId(own) === port)) return undefined;
    const { app, body } = editedGraph();
    const refusal = refusalOf(app, body, start, card.id);
    return refusal && !refusal.workaround ? undefined : { port, verdict: refusal ? 'misfit' : 'fits' };
  }, [start, card]);
}

function targetAt(point: Point, start: WireEnd): { node: string; port?: Message } | undefined {
  const nodeOf = (element?: Element): string | undefined => element?.closest<HTMLElement>('[data-node]')?.dataset.node;
  const stack = document.elementsFromPoint(point.x, point.y);
  // The unfolded ports that the wire came from may hang over the very card that it is meant for.
  const beneath = nodeOf(stack[0]) === start.node && stack.find((part) => (nodeOf(part) ?? start.node) !== start.node);
  const element = beneath || stack[0];
  const card = useCanvas.getState().scene.cards.get(nodeOf(element) ?? '');
  if (!card) return undefined;
  const id = element?.closest<HTMLElement>('[data-port]')?.dataset.port;
  const port = portsOfCard(card).find((own) => portId(own) === id && own.direction !== start.port.direction);
  return { node: card.id, port };
}

export function startWiring(down: ReactPointerEvent<HTMLElement>, start: WireEnd): void {
  if (down.button !== 0 || !canEdit() || !mountedCanvas.element) return;
  const from = toCanvas(centreOf((down.currentTarget.firstElementChild as Element).getBoundingClientRect()));
  const frame = mountedCanvas.element.getBoundingClientRect();
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let pointer = { x: down.clientX, y: down.clientY };

  const finish = (): void => {
    listening.abort();
    useWiring.setState({}, true);
  };
  const panAtBorder = (): void => {
    if (listening.signal.aborted) return;
    const push = (at: number, low: number, high: number): number =>
      at < low + PAN.border ? PAN.step : at > high - PAN.border ? -PAN.step : 0;
    const by = { x: push(pointer.x, frame.left, frame.right), y: push(pointer.y, frame.top, frame.bottom) };
    if (by.x || by.y) {
      panBy(by);
      useWiring.setState({ to: toCanvas(pointer) });
    }
    requestAnimationFrame(panAtBorder);
  };
  const move = ({ clientX: x, clientY: y }: PointerEvent): void => {
    if (!canEdit()) return;
    const begun = useWiring.getState().start !== undefined;
    if (!begun && Math.hypot(x - down.clientX, y - down.clientY) < DRAG_THRESHOLD) return;
    if (!begun) requestAnimationFrame(panAtBorder);
    pointer = { x, y };
    const target = targetAt(pointer, start);
    const { app, body } = editedGraph();
    const refusal =
      target && target.node !== start.node ? refusalOf(app, body, start, target.node, target.port) : undefined;
    useWiring.setState({ start, from, to: toCanvas(pointer), refusal: refusal?.reason });
  };
  const drop = (event: PointerEvent): void => {
    const begun = useWiring.getState().start !== undefined;
    const target = targetAt(pointer, start);
    finish();
    if (!begun || !mountedCanvas.element?.contains(event.target as Node)) return;
    // Let go on its own card, a wire is given up, unless it is on a port that can take it.
    if (target?.node === start.node && !target.port) return;
    useCanvas.setState({ unfolded: undefined });
    (target ? connect(start, target.node, target.port) : quickAdd(toCanvas(pointer), start)).catch(showError);
  };
  window.addEventListener('pointermove', move, options);
  window.addEventListener('pointerup', drop, options);
  window.addEventListener('pointercancel', finish, options);
  window.addEventListener('keydown', (event) => event.key === 'Escape' && finish(), options);
}
