import type { TurnOptions } from '../../shared/conversation/turn-state';
import type { App } from '../../shared/model/app';
import type { Audio, RunEvent, TurnResult } from '../../shared/model/run-events';
import type { ActiveSwap, ManualMessage, RunRequest, SwapRequest } from '../../shared/model/run-requests';
import type { OutOfDate } from '../../shared/model/run-status';
import type { Variables } from '../../shared/model/variables';

export interface AgentOptions extends RunRequest {
  app: App;
  /** The environment with the app's `.env` under it. */
  variables: Variables;
  /** Gets events with secrets still in them. Pass them through a `Trace` before anything shows or stores them. */
  onEvent(event: RunEvent): void;
  /** Someone is listening, so a turn lasts until its audio has played. Otherwise it ends once all audio has come. */
  realTime: boolean;
  judge?: TurnOptions['judge'];
  /** Calls off a start that is under way. */
  signal?: AbortSignal;
}

/** A running agent, on the embedded runner or on TEN's runtime. What a target cannot do rejects with a `UserError`. */
export interface Agent {
  /** Resolves when no turn is under way, the greeting included. */
  idle(): Promise<void>;
  /** Enters a line as the user's speech, and resolves when the turn that it starts has ended. */
  say(text: string): Promise<TurnResult>;
  /** Speaks a recording into the graph's microphone. */
  sayAudio(audio: Audio): Promise<TurnResult>;
  pushMicrophone(audio: Audio): void;
  /** The user's own Stop: silences the reply and keeps the agent running. */
  stopSpeaking(): Promise<void>;
  /** Speaks a turn's reply again without asking the LLM. */
  retrySpeech(turn: number): Promise<TurnResult>;
  /** Resolves once the new node has taken over. Rejects, with the old one still in place, if it does not work. */
  swap(request: SwapRequest): Promise<void>;
  /** A/B: goes back to what the node was before its last swap. */
  swapBack(node: string): Promise<void>;
  /** Goes back to what the node was when the run began. */
  revert(node: string): Promise<void>;
  /** Makes the node's present addon and settings the ones that `revert` returns to. */
  keep(node: string): void;
  swaps(): ActiveSwap[];
  restartNode(node: string): Promise<void>;
  send(message: ManualMessage): Promise<void>;
  /**
   * Brings the app and the variables as they are now into the run, and gives what it could not apply. It resolves once
   * the nodes that it has restarted are up or have failed.
   */
  refresh(app: App, variables: Variables): Promise<OutOfDate | undefined>;
  /** Resolves when every process of the run has ended. */
  stop(): Promise<void>;
}

export type StartAgent = (options: AgentOptions) => Promise<Agent>;
