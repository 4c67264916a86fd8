function bestBetween(scores: Float32Array, from: number, to: number): number {
  let best = from;
  for (let token = from; token < to; token++) if ((scores[token] ?? 0) > (scores[best] ?? 0)) best = token;
  return best;
}

/** The score that all these tokens have together. */
export function logSum(scores: Float32Array): number {
  const top = scores[bestBetween(scores, 0, scores.length)] ?? 0;
  return top + Math.log(scores.reduce((sum, score) => sum + Math.exp(score - top), 0));
}

/**
 * Takes the likeliest token that may come next. Whisper writes phrases, each between a time of start and a time of end.
 * Tokens of text come before `end`, and times from `timeZero` on.
 */
export function nextToken(scores: Float32Array, tokens: number[], end: number, timeZero: number): number {
  const [last = timeZero, beforeLast = timeZero] = [tokens.at(-1), tokens.at(-2)];
  const word = bestBetween(scores, 0, end + 1);
  if (last >= timeZero && beforeLast >= timeZero) return word;
  const earliest = Math.max(...tokens);
  const other = last >= timeZero ? end : word;
  // Neighbouring times share their likelihood, so they are weighed together.
  const isTime = logSum(scores.subarray(earliest)) > (scores[other] ?? 0);
  return isTime ? bestBetween(scores, earliest, scores.length) : other;
}
