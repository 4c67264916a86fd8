import type { Place } from './app';
import { documentOf } from './files';
import type { JsonText } from './json';
import { type JsonDocument, nearestNode, nodeAt, positionAt, type Span } from './json-text/document';
import type { Problem } from './problem';
import { RULES, type Rule } from './rules';
import type { AppSnapshot, FileKey } from './snapshot';

export type Details = Partial<Omit<Problem, 'rule' | 'message' | 'file' | 'line' | 'column' | 'span'>> & {
  /** Point at the key instead of its value. */
  atKey?: boolean;
  /** A fault that has no JSON path gives its span instead. */
  span?: Span;
};

export type Report = (rule: Rule, place: Place, message: string, details?: Details) => void;

/** Gives each problem its line and column, and adds it to `problems`. */
export function createReport(snapshot: AppSnapshot, problems: Problem[]): Report {
  return (rule, { file, path }, message, { atKey, ...details } = {}) => {
    const document = documentOf(snapshot, file);
    const span = details.span ?? (document && spanOf(document, path, atKey));
    const position = document && span ? positionAt(document, span.offset) : { line: 1, column: 1 };
    problems.push({ severity: RULES[rule], rule, message, file, ...position, ...(span && { span }), ...details });
  };
}

export function withDetails(report: Report, shared: Details): Report {
  return (rule, place, message, details) => report(rule, place, message, { ...shared, ...details });
}

const LONGEST_UNDERLINE = 160;

function spanOf(document: JsonDocument, path: Place['path'], atKey = false): Span | undefined {
  const node = nearestNode(document, path);
  if (!node) return undefined;
  const long = node.children !== undefined && node.length > LONGEST_UNDERLINE;
  const key = node.parent?.type === 'property' ? node.parent.children?.[0] : undefined;
  if (key && (atKey || long)) return { offset: key.offset, length: key.length };
  return { offset: node.offset, length: long ? 1 : node.length };
}

export function inside({ file, path }: Place, ...steps: Place['path']): Place {
  return { file, path: path.concat(steps) };
}

export function wholeFile(file: FileKey): Place {
  return { file, path: [] };
}

type Fix = NonNullable<Problem['fixes']>[number];

export function setFix(label: string, { file, path }: Place, value: unknown): Fix {
  return { label, edit: { op: 'set-json', file, path, value: JSON.stringify(value) } };
}

export function removeFix(label: string, { file, path }: Place): Fix {
  return { label, edit: { op: 'set-json', file, path } };
}

/** Moves a value to another place just as it is written, or as `wrap` writes it there. */
export function moveFix(
  label: string,
  snapshot: AppSnapshot,
  from: Place,
  to: Place,
  wrap = (text: JsonText): JsonText => text,
): Fix[] {
  const document = documentOf(snapshot, from.file);
  const node = document && nodeAt(document, from.path);
  if (!node) return [];
  const value = wrap(document.text.slice(node.offset, node.offset + node.length));
  return [
    {
      label,
      edit: {
        op: 'batch',
        label,
        edits: [
          { op: 'set-json', ...to, value },
          { op: 'set-json', ...from },
        ],
      },
    },
  ];
}

export const UPGRADE_FIX: Fix = { label: 'Upgrade to the current format', edit: { op: 'upgrade' } };
