import { z } from 'zod';
import { UserError } from '../model/errors';
import { asObject, formatPath, type JsonObject, type JsonPath } from '../model/json';
import { locate, parseDocument, positionAt } from '../model/json-text/document';

/** Version 2 added `speak` and `expect.heard`, and changed nothing else. */
export const SCENARIO_VERSION = 2;

const words = z.string().trim().min(1).max(10_000);
const settings: z.ZodType<JsonObject> = z.record(z.string(), z.json());

const expectation = z
  .strictObject({
    text: words.optional(),
    heard: words.regex(/[\p{L}\p{N}]/u, 'There is no word in it to hear').optional(),
    audio: z.boolean().optional(),
    voice: words.optional(),
    firstAudioWithinMs: z.number().positive().optional(),
  })
  .refine((wanted) => Object.keys(wanted).length > 0, 'Expect text, heard, audio, voice or firstAudioWithinMs');

const STEPS = {
  say: z.strictObject({ say: words }),
  speak: z.strictObject({ speak: words }),
  interrupt: z.strictObject({ interrupt: words }),
  swap: z.strictObject({ swap: z.strictObject({ node: words, addon: words, property: settings.optional() }) }),
  expect: z.strictObject({ expect: expectation }),
};

const outline = z.strictObject({
  version: z.literal([1, SCENARIO_VERSION]),
  name: words,
  graph: words.optional(),
  standIns: z.array(words).optional(),
  steps: z.array(settings).min(1),
});

export type Expectation = z.output<typeof expectation>;
export type Step = z.output<(typeof STEPS)[keyof typeof STEPS]>;
export type Scenario = Omit<z.output<typeof outline>, 'steps'> & { steps: Step[] };

/** Throws a `UserError` that names the line and column of the first fault. */
export function parseScenario(file: string, text: string): Scenario {
  const document = parseDocument(text);
  const refuse = (path: JsonPath, cause: string): never => {
    const { line, column } = locate(document, path);
    throw new UserError(`${file}:${line}:${column}: ${path.length > 0 ? `${formatPath(path)}: ` : ''}${cause}`);
  };
  const read = <Value>(schema: z.ZodType<Value>, value: unknown, path: JsonPath): Value => {
    const parsed = schema.safeParse(value);
    if (parsed.success) return parsed.data;
    const [issue] = parsed.error.issues;
    return refuse([...path, ...((issue?.path ?? []) as JsonPath)], `${issue?.message}.`);
  };

  const [broken] = document.errors;
  if (broken) {
    const { line, column } = positionAt(document, broken.offset);
    throw new UserError(`${file}:${line}:${column}: ${broken.message}`);
  }
  const version = asObject(document.value)?.version;
  if (typeof version === 'number' && version > SCENARIO_VERSION) {
    refuse(['version'], `This Patchbay reads scenarios up to version ${SCENARIO_VERSION}. Update it to run this one.`);
  }
  const scenario = read(outline, document.value, []);
  const steps = scenario.steps.map((step, index): Step => {
    const path = ['steps', index];
    const before = scenario.steps[index - 1];
    const [kind, schema] = Object.entries(STEPS).find(([key]) => key in step) ?? [];
    if (!schema) return refuse(path, 'A step is one of say, speak, interrupt, swap and expect.');
    if (kind === 'interrupt' && before && !('say' in before || 'speak' in before || 'interrupt' in before)) {
      refuse(
        path,
        'The reply is over by now. Put interrupt first, or right after a say, a speak or another interrupt.',
      );
    }
    return read<Step>(schema, step, path);
  });
  return { ...scenario, steps };
}

export function describeStep(step: Step): string {
  if ('say' in step) return `say "${step.say}"`;
  if ('speak' in step) return `speak ${step.speak}`;
  if ('interrupt' in step) return `interrupt with "${step.interrupt}"`;
  if ('swap' in step) return `swap ${step.swap.node} to ${step.swap.addon}`;
  const { text, heard, audio, voice, firstAudioWithinMs } = step.expect;
  const wanted = [
    text && `"${text}"`,
    heard && `to hear "${heard}"`,
    audio !== undefined && (audio ? 'audio' : 'no audio'),
    voice && `the voice of ${voice}`,
    firstAudioWithinMs && `first audio within ${firstAudioWithinMs} ms`,
  ];
  return `expect ${wanted.filter(Boolean).join(', ')}`;
}
