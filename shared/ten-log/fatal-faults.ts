import { quote, TRACEBACK } from '../conversation/quote';
import type { Cause } from '../diagnosis/causes';
import { type Finding, findingAt } from './finding';
import { addonIn, type LoggedNodes, type NodeRecord } from './nodes';
import { PYTHON_FRAME } from './records';

const MOST_FAULTS = 20;
const FILE_REFUSED = /^(Failed to set metadata for app[^,]*, )|^Failed to load app (?:manifest|property) data/;
const GRAPH_REFUSED =
  /^(?:\[[^\]]*\] )?(?:Failed to (?:parse predefined_graphs|validate predefined graph|start the (?:graph|extension)|flatten graph|apply (?:flattened )?graph|(?:create|configure) log|create app endpoint|listen on endpoint))/;
const PROCESS_DIED =
  /^(?:panic: |fatal error: |Fatal Python error|terminate called|free\(\): |double free)|Segmentation fault|\(core dumped\)|^Killed$|error while loading shared libraries|cannot open shared object file|JavaScript heap out of memory/;
/** These lines come last when a process dies, and say nothing of why. */
const SAYS_NOTHING =
  /^(?:Backtrace dump|Node\.js v\d|Received SIG|Aborted|\['\/|task: |exit status|Successfully|#\d+ )/;

function firstLine(text: string): string {
  return quote(text.split('\n', 1)[0] ?? '');
}

/** Gives the exception that a record tells of, without its frames. */
function exceptionIn({ text }: NodeRecord): string {
  if (PYTHON_FRAME.test(text)) return quote(`${TRACEBACK}:\n${text}`);
  return text.includes(TRACEBACK) ? quote(text) : firstLine(text);
}

/** Picks out of one process's records the faults that keep its graph from running, or end it. */
export class FatalFaults {
  /** The root cause comes first. A later record may still add a node or a reason to one of them. */
  readonly found: Finding[] = [];
  /** The process has been told to stop, or is going down, so what it says from here on explains nothing. */
  closing = false;
  /** This is the best explanation so far of an exit that no fault explains. */
  lastError?: NodeRecord;
  private lastException?: NodeRecord;
  /** This holds what each addon's code raised while it was loaded. */
  private readonly importErrors = new Map<string, NodeRecord>();
  /** TEN only warns of a setting that does not fit, and whether it then aborts depends on its build. */
  private readonly misfits = new Map<string, Finding>();

  constructor(private readonly nodes: LoggedNodes) {}

  read(record: NodeRecord): void {
    const { writer, level, text, node } = record;
    if (writer === 'printed') this.readPrinted(record);
    else if (writer === 'assertion') this.readAssertion(record);
    else if (level === 'warn' && node) {
      const error = /^(?:Failed to adjust property type|Invalid property): (.*)/s.exec(text)?.[1];
      if (error) this.addMisfit(findingAt(record, 'settingRefused', { node, error: quote(error) }), node);
    } else if (level === 'error') {
      this.lastError = record;
      if (text.startsWith('Uncaught exception')) this.addCrash(record);
      else if (writer === 'runtime') this.readRuntimeError(record);
    }
  }

  /** The output is over. */
  end(): void {
    this.addMisfits();
    const last = this.lastException;
    // Python says no more than its traceback when the app's own code fails.
    if (last && this.nodes.all.size === 0) this.addCrash(last);
  }

  /** With `independent`, it is a fault of its own even after another, and is no mere consequence. */
  private add(finding: Finding, independent = false): void {
    const same = ({ cause, values }: Finding): boolean =>
      cause === finding.cause && JSON.stringify(values) === JSON.stringify(finding.values);
    const follows = this.found.length > 0 || this.closing;
    if ((follows && !independent) || this.found.length >= MOST_FAULTS || this.found.some(same)) return;
    this.found.push(finding);
  }

  private addMisfit(finding: Finding, node: string): void {
    this.misfits.set(node, finding);
    // The assertion is on another stream than the warning, and may be read before it.
    const aborted = this.found.findIndex(({ cause }) => cause === 'aborted');
    if (aborted >= 0) this.found[aborted] = finding;
  }

  private addMisfits(): void {
    for (const [node, finding] of this.misfits) {
      if (this.nodes.all.get(node)?.state === 'starting') this.add(finding, true);
    }
  }

  private addCrash(record: NodeRecord): void {
    const addon = addonIn(record.text);
    const node = this.nodes.all.get(record.node ?? this.nodes.withAddon(addon) ?? '');
    if (node?.stopping) return;
    const cause = node
      ? node.state === 'starting'
        ? 'couldNotStart'
        : 'crashed'
      : addon
        ? 'addonCrashed'
        : 'appCrashed';
    this.add(findingAt(record, cause, { node: node?.name, addon, error: exceptionIn(record) }));
  }

  private readAssertion(record: NodeRecord): void {
    this.addMisfits();
    const error = `${firstLine(record.text)} (${record.function})`;
    this.add(findingAt(record, 'aborted', { error }));
  }

  private readPrinted(record: NodeRecord): void {
    const { text, exceptionLine } = record;
    const [, unloaded, why] = /^Failed to (?:load|register) addon (\S+): (.*)/s.exec(text) ?? [];
    if (unloaded && why) this.addImportError(unloaded, { ...record, text: why });
    else if (exceptionLine !== undefined) {
      this.lastError = this.lastException = record;
      const addon = addonIn(text);
      if (addon && (text.includes(', in <module>') || PYTHON_FRAME.test(text))) this.addImportError(addon, record);
    }
    // Where Python cannot log its exception any more, it prints it.
    if (text.startsWith('Uncaught exception') || PROCESS_DIED.test(firstLine(text))) this.addCrash(record);
    else if (/^Node\.js v\d/.test(text) && this.lastException) this.addCrash(this.lastException);
    else if (this.lastError?.level !== 'error' && !SAYS_NOTHING.test(text)) this.lastError = record;
  }

  private addImportError(addon: string, record: NodeRecord): void {
    if (this.importErrors.size < MOST_FAULTS) this.importErrors.set(addon, record);
    // The traceback is on another stream than the runtime's line, and may be read after it.
    const known = this.found.find(({ cause, values }) => cause === 'addonMissing' && values.addon === addon);
    if (known) Object.assign(known, this.addonFault(record, addon, known.values.node));
  }

  private addonFault(record: NodeRecord, addon: string, node = this.nodes.withAddon(addon)): Finding {
    const raised = this.importErrors.get(addon);
    return raised
      ? findingAt(raised, 'importFailed', { node, addon, error: exceptionIn(raised) })
      : findingAt(record, 'addonMissing', { node, addon });
  }

  private readRuntimeError(record: NodeRecord): void {
    const { text } = record;
    const add = (cause: Cause, values: Record<string, string | undefined>, independent?: boolean): void =>
      this.add(findingAt(record, cause, values), independent);
    const variable = /^Environment variable (\S+) is not found/.exec(text)?.[1];
    const addon = /^Failed to load the addon (\S+)/.exec(text)?.[1];
    const node = /^Failed to (?:create|find the addon for) extension (\S+)/.exec(text)?.[1];
    const file = FILE_REFUSED.exec(text);
    if (variable) {
      const needing = this.nodes.onThreadOf(record);
      add(needing ? 'nodeVariableUnset' : 'variableUnset', { variable, node: needing }, true);
    } else if (addon) this.add(this.addonFault(record, addon), true);
    else if (node) {
      const faults = this.found.filter(({ cause }) => cause === 'importFailed' || cause === 'addonMissing');
      const own = this.nodes.all.get(node);
      const fault = faults.find(({ values }) => (own?.given ? values.addon === own.addon : !values.node));
      if (fault) fault.values.node ??= node;
      else add('noAddon', { node });
    } else if (file) add('fileRefused', { error: firstLine(text.slice(file[1]?.length)) });
    else if (GRAPH_REFUSED.test(text)) add('graphRefused', { error: quote(text.replace(/^\[[^\]]*\] /, '')) });
  }
}
