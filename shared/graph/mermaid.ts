import type { Graph } from '../model/app';
import { linksOf } from './links';

/** Mermaid reads markup, Markdown and its own syntax inside quotes, so all but plain characters become entities. */
function label(text: string): string {
  return text.replace(/[^\p{L}\p{N}_ .,-]/gu, (character) => `#${character.codePointAt(0)};`) || ' ';
}

/** Draws one flowchart. Several graphs are its subgraphs. Frames are thick arrows, and routes in code dotted ones. */
export function toMermaid(graphs: Pick<Graph, 'name' | 'flat'>[]): string {
  const lines = graphs.flatMap(({ name, flat }, graphIndex) => {
    // A name may be a keyword, such as `end`, so none is used as an id.
    const ids = new Map(flat.nodes.map(({ id }, index) => [id, `g${graphIndex}n${index}`]));
    const body = [
      ...flat.nodes.map((node) => `${ids.get(node.id)}["${label(node.name)}<br/>${label(node.addon)}"]`),
      ...linksOf(flat.edges).map(({ from, to, kind, names, inferred }) => {
        const arrow = inferred ? '-.->' : kind.endsWith('frame') ? '==>' : '-->';
        return `${ids.get(from)} ${arrow}|"${kind}: ${names.map(label).join(', ')}"| ${ids.get(to)}`;
      }),
    ];
    if (graphs.length === 1) return body;
    return [
      `subgraph g${graphIndex}["${label(name)}"]`,
      ...['direction LR', ...body].map((line) => `  ${line}`),
      'end',
    ];
  });
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
