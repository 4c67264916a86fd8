import type { Cause, Diagnosis } from '../diagnosis/causes';
import type { Evidence } from '../diagnosis/evidence';
import type { Entry } from '../trace/entry';
import { type Finding, findingAt } from './finding';
import type { NodeRecord } from './nodes';
import type { TenProcess } from './ten-process';
import { SPEECH_ROLES, standingComplaint } from './troubles';

const MOST_TROUBLES = 20;
const REMEMBERED_RECORDS = 500;
/** A node that has been in one step of its start for so long when the log ends is taken to hang there. */
const START_MS = 10_000;
/** These never follow from a fatal fault, and may well have led to it. */
const NO_CONSEQUENCES: Cause[] = ['keyRefused', 'regionRefused', 'nodeFileRefused'];

/** Gathers what went wrong in one session, finds the line that shows each thing, and puts the root cause first. */
export class SessionFindings {
  /** These are the faults that do not end the app, by cause and node. */
  private readonly troubles = new Map<string, Finding>();
  /** These are the records behind the latest messages, by `seq`. */
  private readonly recent = new Map<number, NodeRecord>();
  private readonly complaints = new Map<string, { seq: number; record: NodeRecord }>();
  private last?: NodeRecord;

  constructor(
    private readonly ten: TenProcess,
    private readonly evidence: Evidence,
    private readonly onTrouble: (finding: Finding) => void,
  ) {}

  /** Notes which record an entry was made of, and says whether it has become its node's complaint. */
  note(entry: Entry, record: NodeRecord): boolean {
    const { seq } = entry;
    this.last = record;
    if (entry.type === 'message') this.recent.set(seq, record);
    if (this.recent.size > 2 * REMEMBERED_RECORDS) {
      for (const old of [...this.recent.keys()].slice(0, REMEMBERED_RECORDS)) this.recent.delete(old);
    }
    const node = entry.type === 'message' ? entry.from : record.node;
    if (node === undefined || this.evidence.nodes.get(node)?.complaint?.seq !== seq) return false;
    this.complaints.set(node, { seq, record });
    return true;
  }

  known(cause: Cause, node: string | undefined): Finding | undefined {
    return this.troubles.get(`${cause} ${node}`);
  }

  add(finding: Finding): void {
    const { cause, values, line, vague } = finding;
    const told =
      this.known(cause, values.node) ?? (!vague && [...this.troubles.values()].some((each) => each.line === line));
    if (told || this.troubles.size >= MOST_TROUBLES) return;
    this.troubles.set(`${cause} ${values.node}`, finding);
    this.onTrouble(finding);
  }

  /** A failed command's reason is not in its result, but in its node's complaint. */
  addDiagnosis(diagnosis: Diagnosis): void {
    const { cause, values, evidence } = diagnosis;
    const quoted = values.error === undefined ? undefined : this.complaints.get(values.node ?? '');
    const record = quoted?.record ?? this.recent.get(evidence?.seq ?? -1) ?? this.last;
    if (record) this.add({ ...diagnosis, ...findingAt(record, cause, values) });
  }

  /** With `spoke`, some turn has had audio. */
  addStandingComplaints(spoke: boolean): void {
    for (const node of this.evidence.nodes.values()) {
      const noted = this.complaints.get(node.name)?.seq === node.complaint?.seq;
      const complaint = noted ? standingComplaint(node, spoke) : undefined;
      if (complaint) this.addDiagnosis(complaint);
    }
  }

  /** A mere place is told only where no fault was seen. `end` is the time of the session's last line. */
  ranked(spoke: boolean, end: number): Finding[] {
    const { faults, nodes } = this.ten;
    const troubles = [...this.troubles.values()].filter(
      ({ cause, vague }) =>
        (faults.found.length === 0 || NO_CONSEQUENCES.includes(cause)) && (!vague || !spoke || cause === 'noAudio'),
    );
    // What a transport or a tool merely logs is less likely to be why the agent was silent.
    const aside = ({ cause, values }: Finding): number =>
      Number(cause === 'logged' && !SPEECH_ROLES.includes(nodes.all.get(values.node ?? '')?.role ?? 'other'));
    const seen = troubles.filter(({ vague }) => !vague).sort((a, b) => aside(a) - aside(b) || a.line - b.line);
    if (faults.found.length + seen.length > 0) return [...faults.found, ...seen];
    const hung = [...nodes.all.values()].flatMap(({ name, step }) =>
      step && end - (step.record.time ?? end) >= START_MS
        ? findingAt(step.record, 'neverStarted', { node: name, step: step.name })
        : [],
    );
    return [...hung, ...troubles];
  }
}
