import { MESSAGE_KINDS, type MessageKind } from '../model/api';
import type { Role } from '../model/app';
import type { Layout } from './elk-graph';
import { boundsOf, type Point, pathOf } from './geometry';
import { KIND_SHAPES } from './kind-shapes';
import { boxesOf, boxOf, type Card, type DrawnWire, rowCentre, type Scene, textWidth } from './scene';

export interface Drawing extends Layout {
  title: string;
  scene: Scene;
}

// A picture goes into documents, so it has the light theme's colours whatever the window has.
const [INK, MUTED, BORDER] = ['#1b1d22', '#5b616e', '#cbcfd6'];
const KINDS: Record<MessageKind, string> = {
  cmd: '#b8620a',
  data: '#2870d8',
  audio_frame: '#0e8a68',
  video_frame: '#b83fae',
};
const ROLES: Record<Role, string> = {
  transport: '#0d7f74',
  asr: '#1f6fd0',
  llm: '#7a4bd6',
  realtime: '#b03ba5',
  tts: '#cc4067',
  tool: '#a8650b',
  control: '#4c52cf',
  other: '#666d7a',
};
const MARGIN = 28;
const TITLE_HEIGHT = 40;
const LEGEND_STEP = 110;

/** Escaping also drops what XML cannot hold at all. */
function escapeText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A text that is longer than `room` is squeezed, since a picture has no tooltip for the rest. */
function label(text: string, { x, y }: Point, size: number, style: string, room = Infinity): string {
  const squeeze = textWidth(text, size * 0.55) > room ? ` textLength="${room}" lengthAdjust="spacingAndGlyphs"` : '';
  return `<text x="${x}" y="${y}" font-size="${size}" ${style}${squeeze}>${escapeText(text)}</text>`;
}

function kindMark(kind: MessageKind, { x, y }: Point): string {
  return `<path d="${KIND_SHAPES[kind]}" transform="translate(${x - 5} ${y - 5})" fill="${KINDS[kind]}"/>`;
}

function drawWire({ kind, origin }: DrawnWire, route: Point[]): string {
  const dashes = origin === 'declared' ? '' : ' stroke-dasharray="6 4"';
  const width = kind.endsWith('frame') ? 2.5 : 1.5;
  return `<path d="${pathOf(route)}" fill="none" stroke="${KINDS[kind]}" stroke-width="${width}"${dashes}/>`;
}

function drawCard({ name, subtitle, role, width, height, inputs, outputs }: Card, { x, y }: Point): string {
  const ports = [inputs, outputs].flatMap((side) =>
    side.flatMap((port, row) => {
      const out = port.direction === 'out';
      const beside = (out ? inputs : outputs)[row]?.name.length ?? 0;
      const room = Math.floor(((width - 28) * port.name.length) / (port.name.length + beside));
      const at = { x: out ? width - 12 : 12, y: rowCentre(row) + 4 };
      return [
        kindMark(port.kind, { x: out ? width : 0, y: rowCentre(row) }),
        label(port.name, at, 11, out ? 'text-anchor="end"' : 'text-anchor="start"', room),
      ];
    }),
  );
  return [
    `<g transform="translate(${x} ${y})">`,
    `<rect width="${width}" height="${height}" rx="9" fill="#fff" stroke="${BORDER}"/>`,
    `<rect x="3" y="3" width="${width - 6}" height="43" rx="6" fill="${ROLES[role]}" fill-opacity="0.1"/>`,
    label(name, { x: 12, y: 22 }, 13.5, `font-weight="600" fill="${ROLES[role]}"`, width - 24),
    label(subtitle, { x: 12, y: 38 }, 11, `fill="${MUTED}"`, width - 24),
    ...ports,
    '</g>',
  ].join('\n');
}

function drawLegend(y: number): string[] {
  const entry = (text: string, index: number): string =>
    label(text, { x: MARGIN + index * LEGEND_STEP + 18, y: y + 4 }, 11, `fill="${MUTED}"`);
  const last = MESSAGE_KINDS.length;
  return [
    ...MESSAGE_KINDS.flatMap((kind, index) => [
      kindMark(kind, { x: MARGIN + index * LEGEND_STEP + 5, y }),
      entry(kind, index),
    ]),
    `<path d="M${MARGIN + last * LEGEND_STEP - 14} ${y}h26" stroke="${MUTED}" stroke-width="1.5" stroke-dasharray="6 4"/>`,
    entry('routed in code', last),
  ];
}

/** Draws a picture that stands alone, with the graphs one below another. */
export function drawSvg(drawings: Drawing[]): string {
  const parts: string[] = [];
  let [widest, top] = [(MESSAGE_KINDS.length + 1) * LEGEND_STEP, MARGIN];
  for (const { title, scene, placement, routes } of drawings) {
    const bounds = boundsOf([...boxesOf(scene, placement), ...[...routes.values()].flat()]);
    parts.push(
      label(title, { x: MARGIN, y: top + 14 }, 16, 'font-weight="600"'),
      `<g transform="translate(${MARGIN - bounds.x} ${top + TITLE_HEIGHT - bounds.y})">`,
      Array.from(scene.wires.values(), (wire) => drawWire(wire, routes.get(wire.id) ?? [])).join('\n'),
      Array.from(scene.cards.values(), (card) => drawCard(card, boxOf(card, placement))).join('\n'),
      '</g>',
    );
    widest = Math.max(widest, bounds.width, textWidth(title, 10));
    top += TITLE_HEIGHT + bounds.height + MARGIN * 1.5;
  }
  const [width, height] = [Math.ceil(widest + 2 * MARGIN), Math.ceil(top + MARGIN)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Inter, system-ui, sans-serif" fill="${INK}" role="img">`,
    `<title>${escapeText(drawings.map(({ title }) => title).join(', '))}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...parts,
    ...drawLegend(top),
    '</svg>\n',
  ].join('\n');
}
