import { parseObject } from '../conversation/captions';
import { LONGEST_LINE } from './file-lines';

const POD_LINE = /^\d{4}-\d\d-\d\dT\S+ (std(?:out|err)) ([FP])(?: |$)/;
/** Docker cuts a line after 16 KB, which are at least so many characters. Collectors drop the line end of any line. */
const SHORTEST_DOCKER_PIECE = 4096;

interface Piece {
  text: string;
  stream: string;
  goesOn: boolean;
}

function pieceIn(line: string): Piece | undefined {
  const pod = POD_LINE.exec(line);
  if (pod) return { text: line.slice(pod[0].length), stream: pod[1] ?? '', goesOn: pod[2] === 'P' };
  const { log, stream } = (line.startsWith('{"log":') && parseObject(line)) || {};
  if (typeof log !== 'string') return undefined;
  const goesOn = !log.endsWith('\n') && log.length >= SHORTEST_DOCKER_PIECE;
  return { text: log.replace(/\r?\n$/, ''), stream: stream === 'stderr' ? stream : 'stdout', goesOn };
}

/**
 * Returns the function that takes each line out of the form in which Docker and Kubernetes store it. They store a long
 * line in pieces, and it gives nothing until the last.
 */
export function createContainerFileReader(): (line: string) => string | undefined {
  const begun = new Map<string, string>();
  return (line) => {
    const piece = pieceIn(line);
    if (!piece) return line;
    const text = (begun.get(piece.stream) ?? '') + piece.text;
    begun.set(piece.stream, piece.goesOn ? text.slice(0, LONGEST_LINE) : '');
    return piece.goesOn ? undefined : text;
  };
}
