import { z } from 'zod';
import { errorMessage, UserError } from '../model/errors';
import type { Conformance, EarlierTrial, Verdict } from './model';

export interface ResultChange {
  label: string;
  name: string;
  before: Verdict;
  now: Verdict;
}

const printedTrial = z.object({
  date: z.string().optional(),
  addons: z.array(
    z.object({
      addon: z.string(),
      checks: z.array(z.object({ name: z.string(), result: z.enum(['pass', 'fail', 'skip']) })),
    }),
  ),
});

/** Reads what `patchbay trial --json` printed, in this release or an earlier one. */
export function parseEarlierTrial(file: string, text: string): EarlierTrial {
  const refuse = (cause: string): UserError =>
    new UserError(`${file} is not the output of "patchbay trial --json": ${cause}`);
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw refuse(errorMessage(error));
  }
  const { data, error } = printedTrial.safeParse(value);
  if (!data) throw refuse(`${error.issues[0]?.path.join('.') || 'the top level'}: ${error.issues[0]?.message}`);
  return { date: data.date, voices: data.addons.map(({ addon, checks }) => ({ label: addon, checks })) };
}

export function toEarlierTrial(conformance: Conformance[], date: string): EarlierTrial {
  const voices = conformance.map(({ label, checks }) => ({
    label,
    checks: checks.map(({ name, result }) => ({ name, result })),
  }));
  return { date, voices };
}

/** Pairs the results of every check that both trials ran on a voice with the same label. */
export function pairResults(earlier: EarlierTrial, conformance: Conformance[]): ResultChange[] {
  return conformance.flatMap(({ label, checks }) => {
    const old = earlier.voices.find((voice) => voice.label === label)?.checks;
    return checks.flatMap(({ name, result: now }) => {
      const before = old?.find((check) => check.name === name)?.result;
      return before ? { label, name, before, now } : [];
    });
  });
}

export function changesSince(earlier: EarlierTrial, conformance: Conformance[]): ResultChange[] {
  return pairResults(earlier, conformance).filter(({ before, now }) => before !== now);
}
