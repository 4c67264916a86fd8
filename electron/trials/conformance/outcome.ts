import { isFailure, type SoundFinding } from '../../../shared/audio/judge-sound';
import { errorMessage } from '../../../shared/model/errors';
import type { Redactor } from '../../../shared/trace/redact';
import type { CheckName } from '../../../shared/trials/check-names';
import type { CheckResult } from '../../../shared/trials/model';
import { clipOf } from '../evidence';
import { timelineOf } from '../timeline';
import { AddonFault } from '../voice-tester';
import { type BaseInUse, knownBaseFault } from './base-faults';
import { Blocked, Skip, type SoundOutcome } from './bench';

/** An outcome is what one run of a check gave, with its secrets masked. */
export type Outcome = Omit<CheckResult, 'name' | 'ms'>;

export function outcomeOf(
  answer: string | SoundOutcome,
  redactor: Redactor,
  explain: (finding: SoundFinding) => string,
): Outcome {
  const { detail, objection }: SoundOutcome = typeof answer === 'string' ? { detail: answer } : answer;
  if (!objection) return { result: 'pass', detail: redactor.text(detail) };
  const { take } = objection;
  const finding = { ...objection.finding, message: redactor.text(explain(objection.finding)) };
  const sound = { text: take.text, finding, audio: clipOf(take.frames, [finding], redactor.known) };
  return isFailure(finding)
    ? { result: 'fail', detail: finding.message, sound }
    : { result: 'pass', detail: 'Nothing is plainly wrong.', warning: finding.message, sound };
}

export function outcomeOfError(name: CheckName, error: unknown, redactor: Redactor, base?: BaseInUse): Outcome {
  const detail = redactor.text(errorMessage(error));
  if (error instanceof Blocked) return { result: 'skip', detail, sameCauseAs: error.by };
  if (!(error instanceof AddonFault)) return { result: error instanceof Skip ? 'skip' : 'fail', detail };
  const failure: Outcome = { result: 'fail', detail, timeline: timelineOf(error, redactor.text) };
  const cause = base && knownBaseFault(name, error, base);
  if (!cause) return failure;
  const faultOf = `ten_ai_base ${base.version}`;
  return { ...failure, faultOf, detail: `${detail} This is a known fault of ${faultOf}, not of the addon: ${cause}.` };
}

/** Two failures have one cause if they read the same but for their times and the ids that a vendor hands out. */
export function failureSignature({ detail }: Outcome): string {
  return detail.replace(/\d+(\.\d+)? m?s\b|\b[0-9a-f-]{16,}\b/g, '#');
}
