import type { TurnState } from './turn-state';

/** A realtime model's frames name no reply, so those of a cut-off one are known by coming without a pause. */
export const STALE_GAP_MS = 400;

/**
 * Why audio that a node sends at `t` must not be heard, or nothing if it is of the present reply. This is the one place
 * that decides. The runner drops such a frame as `muted`, and so every other reader finds it marked.
 */
export function whyStale(state: TurnState, from: string, t: number): string | undefined {
  const voice = state.voiceOf(from);
  if (voice?.isFlushedAudio(t)) return 'Its request was flushed.';
  const { open } = state;
  // Until the controller's flush reaches it, a voice goes on with the reply that was spoken over.
  const leftOver = open && !open.voiced && !open.heard && (open.cutIn || voice?.takesText);
  return leftOver || state.silenced || t < state.staleUntil ? 'Its reply was cut off.' : undefined;
}
