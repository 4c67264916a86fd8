import type { App } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import type { RunRequest } from '../../../shared/model/run-requests';
import type { Variables } from '../../../shared/model/variables';
import type { AgentOptions } from '../../runner/agent';
import { createTrace } from '../../runner/trace/trace';
import { EXIT_PROBLEMS } from '../command';
import { createNarrator } from './narrator';
import type { Step } from './options';
import { openOutputs } from './outputs';
import { play } from './play';

interface Narration {
  app: App;
  variables: Variables;
  request: RunRequest;
  steps: Step[];
  files: { wav?: string; trace?: string };
  /** Installs what the run needs, and gives what it has chosen for it. */
  prepare(onLine: (line: string) => void): Promise<Partial<RunRequest>>;
  /** After the steps the agent is watched for so long, or until it ends or Ctrl+C is pressed. */
  watchMs?: number;
}

/** Plays the steps on an agent, prints the conversation, writes the files and sets the exit code. */
export async function narrate({ app, variables, request, steps, files, prepare, watchMs }: Narration): Promise<void> {
  const outputs = openOutputs(files);
  const trace = createTrace({ app, variables });
  for (const override of Object.values(request.overrides ?? {})) trace.learn(override);
  const narrator = createNarrator(trace);
  const onEvent: AgentOptions['onEvent'] = (raw) => {
    const event = trace.record(raw);
    outputs.record(event);
    narrator.tell(event);
  };
  try {
    const chosen = await prepare((line) => console.error(trace.redact(line)));
    await play({ ...request, ...chosen, app, variables, onEvent, realTime: false }, steps, narrator, watchMs);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    narrator.fail(error.message);
  } finally {
    narrator.finish();
    if (narrator.sawFailure()) process.exitCode = EXIT_PROBLEMS;
    outputs.close();
    await trace.close();
  }
}
