import Elk from 'elkjs/lib/elk.bundled.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type EdgeKey, edgeId, type GraphBody, type Role } from '../model/app';
import { buildScene } from './build-scene';
import { drawSvg } from './draw-svg';
import { fromElkGraph, toElkGraph } from './elk-graph';
import { crosses, overlaps, type Point } from './geometry';
import { quickPlacement, settle } from './placement';
import { RouteTable } from './route-table';
import { boxesOf, EMPTY_SCENE, endsOf, type Placement, type Scene } from './scene';

function sceneOf(roles: Record<string, Role>, keys: EdgeKey[], before = EMPTY_SCENE) {
  const place = { file: 'property.json', path: [] };
  const body: GraphBody = {
    place,
    nodes: Object.entries(roles).map(([id, role]) => ({
      type: 'extension',
      id,
      name: id,
      addon: 'a',
      role,
      property: {},
      place,
    })),
    edges: keys.map((key) => ({ ...key, id: edgeId(key), origins: [] })),
    exposedMessages: [],
    exposedProperties: [],
  };
  return buildScene(undefined, body, [], before);
}

const data = (from: string, to: string, name = 'line'): EdgeKey => ({ from, to, kind: 'data', name });
const audio = (from: string, to: string): EdgeKey => ({ from, to, kind: 'audio_frame', name: 'pcm_frame' });
const layOut = async (scene: Scene) => fromElkGraph(await new Elk().layout(toElkGraph(scene)));

function routed(table: RouteTable, scene: Scene) {
  Array.from(table.complete(scene.wires.keys()));
  return table.routes;
}

function expectClear(scene: Scene, placement: Placement, routes: ReadonlyMap<string, Point[]>) {
  const boxes = boxesOf(scene, placement);
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlaps(a, b)))).toEqual([]);
  for (const wire of scene.wires.values()) {
    const route = routes.get(wire.id)!;
    expect([route[0], route.at(-1)]).toEqual(endsOf(wire, placement));
    expect(route.every((point, i) => i === 0 || point.x === route[i - 1]!.x || point.y === route[i - 1]!.y)).toBe(true);
    expect(boxes.filter((box) => crosses(route, box))).toEqual([]);
  }
}

const AGENT: Record<string, Role> = { tts: 'tts', llm: 'llm', main: 'control', stt: 'asr', rtc: 'transport' };
const LOOP = [audio('tts', 'rtc'), data('stt', 'main'), audio('rtc', 'stt'), data('rtc', 'main', 'joined')];

describe('laying out', () => {
  test('an agent reads from the transport to the voice, even when the controller’s routes are unknown', async () => {
    const { placement } = await layOut(sceneOf(AGENT, LOOP));
    const [rtc, stt, main, llm, tts] = ['rtc', 'stt', 'main', 'llm', 'tts'].map((id) => placement.get(id)!.x);
    expect([rtc! < stt!, stt! < main!, main! < llm!, main! < tts!]).toEqual([true, true, true, true]);
  });

  test('no wire runs under a card, by ELK’s routes or by our own', async () => {
    const id = fc.constantFrom(...Object.keys(AGENT));
    const wires = fc.array(fc.tuple(id, id, fc.constantFrom('a', 'b', 'a_much_longer_name')), { maxLength: 10 });
    const property = fc.asyncProperty(wires, async (list) => {
      const scene = sceneOf(
        AGENT,
        list.map((wire) => data(...wire)),
      );
      const { placement, routes } = await layOut(scene);
      expectClear(scene, placement, routes);
      for (const places of [placement, quickPlacement(scene)])
        expectClear(scene, places, routed(new RouteTable(scene, places), scene));
    });
    await fc.assert(property, { seed: 7, numRuns: 15 });
  });
});

describe('after a change', () => {
  const roles: Record<string, Role> = { a: 'other', b: 'other', c: 'other' };
  const scene = sceneOf(roles, [data('a', 'b')]);
  const placement = new Map(Object.entries({ a: { x: 0, y: 0 }, b: { x: 600, y: 0 }, c: { x: 0, y: 110 } }));

  test('a wire goes around a card that is dropped on it', () => {
    const table = new RouteTable(scene, placement);
    expect([...routed(table, scene).values()][0]).toHaveLength(2);
    const moved = new Map(placement).set('c', { x: 300, y: 30 });
    table.update(scene, moved);
    expectClear(scene, moved, routed(table, scene));
  });

  test('a renamed card stays where it was', () => {
    const renamed = sceneOf({ a: 'other', z: 'other', c: 'other' }, [data('a', 'z')]);
    expect(settle(renamed, scene, placement).get('z')).toEqual({ x: 600, y: 0 });
  });

  test('a card that gains ports pushes its neighbour aside, and a new card finds a free spot', () => {
    const grown = sceneOf({ ...roles, d: 'other' }, [
      ...['x', 'y', 'z'].map((name) => data('a', 'b', name)),
      data('a', 'd'),
    ]);
    const settled = settle(grown, scene, placement);
    expect([settled.get('a'), settled.get('b')]).toEqual([placement.get('a'), placement.get('b')]);
    expectClear(grown, settled, routed(new RouteTable(grown, settled), grown));
  });

  test('cards and wires that did not change keep their identity', () => {
    const next = sceneOf(roles, [data('a', 'b'), data('c', 'b')], scene);
    expect(next.cards.get('a')).toBe(scene.cards.get('a'));
    expect(next.cards.get('c')).not.toBe(scene.cards.get('c'));
    expect([...next.wires.values()][0]).toBe([...scene.wires.values()][0]);
  });
});

test('names in a picture stay text', () => {
  const scene = sceneOf({ '<b>&\u0001': 'other' }, []);
  const svg = drawSvg([{ title: '</title>', scene, placement: quickPlacement(scene), routes: new Map() }]);
  expect(svg).toContain('>&#60;b&#62;&#38;\uFFFD</text>');
  expect(svg.match(/<\/title>/g)).toHaveLength(1);
});
