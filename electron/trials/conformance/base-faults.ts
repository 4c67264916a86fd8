import { MESSAGE } from '../../../shared/model/message-names';
import type { CheckName } from '../../../shared/trials/check-names';
import { AddonFault, NoAnswer } from '../voice-tester';

export class DumpCutShort extends AddonFault {}

/** This is the `ten_ai_base` that an addon runs on, and the addon's own code, which shows what it takes from there. */
export interface BaseInUse {
  version?: string;
  code: string;
}

interface BaseFault {
  versions: string[];
  checks: CheckName[];
  /** Only an addon that uses these classes of the base can have the fault from it. */
  classes: RegExp;
  shows(fault: AddonFault): boolean;
  cause: string;
}

function endsTwice({ entries, offending }: AddonFault): boolean {
  const ends = entries.filter(
    ({ name, property }) => name === MESSAGE.ttsAudioEnd && property.request_id === offending?.property.request_id,
  );
  return offending !== undefined && ends.indexOf(offending) > 0;
}

const BASE_FAULTS: BaseFault[] = [
  {
    versions: ['0.7.41'],
    checks: ['append_interrupt'],
    classes: /AsyncTTS2HttpExtension/,
    shows: endsTwice,
    cause: `with dump on, a flush can send a second ${MESSAGE.ttsAudioEnd}`,
  },
  {
    versions: ['0.7.41'],
    checks: ['dump_matches_audio'],
    classes: /AsyncTTS2HttpExtension|PCMWriter/,
    shows: (fault) => fault instanceof DumpCutShort,
    cause: 'its dump writer can lose the tail',
  },
  {
    versions: ['0.7.41'],
    checks: ['interleaved_requests'],
    classes: /AsyncTTS2HttpExtension/,
    shows: (fault) => fault instanceof NoAnswer && fault.entries.some(({ name }) => name === MESSAGE.ttsAudioEnd),
    cause: 'an HTTP request that had to wait for another is never ended',
  },
];

/** Gives the cause if the failure is a known fault of that `ten_ai_base`, which the addon's author cannot mend. */
export function knownBaseFault(
  check: CheckName,
  fault: AddonFault,
  { version = '', code }: BaseInUse,
): string | undefined {
  return BASE_FAULTS.find(
    ({ versions, checks, classes, shows }) =>
      versions.includes(version) && checks.includes(check) && classes.test(code) && shows(fault),
  )?.cause;
}
