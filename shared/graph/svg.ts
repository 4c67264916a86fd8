import type { ElkExtendedEdge, ElkNode } from 'elkjs/lib/elk-api';
import { MESSAGE_KINDS, type MessageKind } from '../format/api';
import { type Link, linksOf } from './links';
import type { ExtensionNode, FlatGraph, Graph, Role } from './model';

const INK = '#1c2024';
const MUTED = '#60646c';
const KINDS: Record<MessageKind, { colour: string; width: number; head: string }> = {
  cmd: { colour: '#b45309', width: 1.25, head: 'M0 0L10 5L0 10z' },
  data: { colour: '#1d4ed8', width: 1.25, head: 'M0 0L10 5L0 10L4 5z' },
  audio_frame: { colour: '#047857', width: 2.5, head: 'M0 0H5L10 5L5 10H0z' },
  video_frame: { colour: '#a21caf', width: 2.5, head: 'M0 5L5 0L10 5L5 10z' },
};
const MARGIN = 24;
const TITLE_HEIGHT = 36;
const CARD_HEIGHT = 56;
const LINE_HEIGHT = 14;
/** ELK's best placement takes too long past this many nodes and links. */
const CAREFUL_SIZE = 300;

/** Also drops what XML cannot hold at all. */
function escapeText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** No font can be measured here. East Asian characters are square, and others about 0.6 as wide. */
function textWidth(text: string, size: number): number {
  return Math.ceil([...text].reduce((width, character) => width + (character >= '\u2e80' ? 1 : 0.6), 0) * size);
}

function textAt(x: number, y: number, text: string, size: number, colour: string, bold = false): string {
  const weight = bold ? ' font-weight="600"' : '';
  return `<text x="${round(x)}" y="${round(y)}" font-size="${size}" fill="${colour}"${weight}>${escapeText(text)}</text>`;
}

const round = (value = 0): number => Math.round(value * 10) / 10;

/** Where in the flow a role belongs. Edges that run against this order are the ones drawn backwards. */
const FLOW: Role[] = ['transport', 'other', 'asr', 'control', 'realtime', 'llm', 'tool', 'tts'];

async function layOut(nodes: ExtensionNode[], links: Link[]): Promise<ElkNode> {
  const { default: Elk } = await import('elkjs/lib/elk.bundled.js');
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const careful = nodes.length + links.length <= CAREFUL_SIZE;
  const edges = links.map(({ from, to, names }, index) => ({
    id: `e${index}`,
    sources: [ids.get(from) ?? ''],
    targets: [ids.get(to) ?? ''],
    labels: [
      {
        text: names.join(),
        width: Math.max(...names.map((name) => textWidth(name, 11))),
        height: names.length * LINE_HEIGHT,
      },
    ],
  }));
  return new Elk().layout({
    id: 'root',
    layoutOptions: {
      'elk.algorithm': 'layered',
      'elk.direction': 'RIGHT',
      'elk.padding': '[top=0,left=0,bottom=0,right=0]',
      'elk.spacing.nodeNode': '32',
      'elk.spacing.edgeEdge': '14',
      'elk.spacing.edgeNode': '18',
      'elk.layered.spacing.edgeNodeBetweenLayers': '18',
      'elk.layered.cycleBreaking.strategy': careful ? 'MODEL_ORDER' : 'GREEDY',
      'elk.layered.nodePlacement.strategy': careful ? 'NETWORK_SIMPLEX' : 'SIMPLE',
      'elk.layered.layering.strategy': careful ? 'NETWORK_SIMPLEX' : 'LONGEST_PATH',
      'elk.layered.thoroughness': careful ? '20' : '1',
    },
    children: nodes.map(({ id, name, addon }) => ({
      id: ids.get(id) ?? '',
      width: Math.max(120, textWidth(name, 14), textWidth(addon, 11)) + 28,
      height: CARD_HEIGHT,
    })),
    edges,
  });
}

function drawLink({ kind, inferred, names }: Link, { sections = [], labels = [] }: ElkExtendedEdge): string[] {
  const { colour, width } = KINDS[kind];
  const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]);
  const path = points.map(({ x, y }, index) => `${index === 0 ? 'M' : 'L'}${round(x)} ${round(y)}`).join('');
  const { x = 0, y = 0 } = labels[0] ?? {};
  const dashes = inferred ? ' stroke-dasharray="5 4"' : '';
  return [
    `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}"${dashes} marker-end="url(#${kind})"/>`,
    ...names.map((name, line) => textAt(x, y + 10 + line * LINE_HEIGHT, name, 11, colour)),
  ];
}

function drawCard({ name, addon }: ExtensionNode, { x = 0, y = 0, width, height }: ElkNode): string[] {
  return [
    `<rect x="${round(x)}" y="${round(y)}" width="${round(width)}" height="${round(height)}" rx="8" fill="#f9f9fb" stroke="#b9bbc6"/>`,
    textAt(x + 14, y + 24, name, 14, INK, true),
    textAt(x + 14, y + 42, addon, 11, MUTED),
  ];
}

async function drawGraph(flat: FlatGraph): Promise<{ parts: string[]; width: number; height: number }> {
  const nodes = [...flat.nodes].sort((a, b) => FLOW.indexOf(a.role) - FLOW.indexOf(b.role));
  const links = linksOf(flat.edges);
  const { children = [], edges = [], width = 0, height = 0 } = await layOut(nodes, links);
  const parts = [
    ...links.flatMap((link, index) => (edges[index] ? drawLink(link, edges[index]) : [])),
    ...nodes.flatMap((node, index) => (children[index] ? drawCard(node, children[index]) : [])),
  ];
  return { parts, width, height };
}

const LEGEND_STEP = 120;

function drawLegend(top: number): string[] {
  const entries = [
    ...MESSAGE_KINDS.map((kind) => ({ text: kind, ...KINDS[kind], extra: `marker-end="url(#${kind})"` })),
    { text: 'routed in code', colour: MUTED, width: 1.25, extra: 'stroke-dasharray="5 4"' },
  ];
  return entries.flatMap(({ text, colour, width, extra }, index) => {
    const left = MARGIN + index * LEGEND_STEP;
    return [
      `<path d="M${left} ${round(top)}h24" stroke="${colour}" stroke-width="${width}" ${extra}/>`,
      textAt(left + 30, top + 4, text, 11, MUTED),
    ];
  });
}

/** A picture that stands alone, with the graphs one below another. */
export async function toSvg(graphs: Pick<Graph, 'name' | 'flat'>[]): Promise<string> {
  const groups: string[] = [];
  let widest = (MESSAGE_KINDS.length + 1) * LEGEND_STEP;
  let top = MARGIN;
  for (const { name, flat } of graphs) {
    const { parts, width, height } = await drawGraph(flat);
    groups.push(textAt(MARGIN, top + 14, name, 16, INK, true));
    groups.push(`<g transform="translate(${MARGIN} ${round(top + TITLE_HEIGHT)})">\n${parts.join('\n')}\n</g>`);
    widest = Math.max(widest, width, textWidth(name, 16));
    top += TITLE_HEIGHT + height + MARGIN * 1.5;
  }
  const [width, height] = [Math.ceil(widest + 2 * MARGIN), Math.ceil(top + MARGIN)];
  const markers = MESSAGE_KINDS.map(
    (kind) =>
      `<marker id="${kind}" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="${KINDS[kind].head}" fill="${KINDS[kind].colour}"/></marker>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Inter, system-ui, sans-serif" role="img">`,
    `<title>${escapeText(graphs.map(({ name }) => name).join(', '))}</title>`,
    `<defs>${markers.join('')}</defs>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...groups,
    ...drawLegend(top),
    '</svg>\n',
  ].join('\n');
}
