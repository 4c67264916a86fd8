import { END_REASON } from '../../../shared/conversation/names';
import { jsonEqual } from '../../../shared/model/json';
import { type Exchange, isEndOf, NoAnswer, type Request, type VoiceTester } from '../voice-tester';
import { type Bench, type Check, Skip } from './bench';
import { PASSAGE, SENTENCE, SHORT } from './texts';
import { awaitEnds, expectNext, verifyDumpCount, verifySpoken } from './verify';

interface Interruption {
  tester: VoiceTester;
  request: Request;
  flush: Exchange;
  flushEnd: Exchange;
  end?: Exchange;
}

async function flushOnFirstFrame(bench: Bench, queueAnother: boolean, complete: boolean): Promise<Interruption> {
  const tester = await bench.start('dump');
  const request = tester.request();
  tester.say(request, PASSAGE, complete);
  if (queueAnother) tester.say(tester.request(), SENTENCE);
  await expectNext(tester, 'audio', ({ audio }) => audio).catch((error) => {
    if (complete || !(error instanceof NoAnswer)) throw error;
    throw new Skip('It speaks only once the text is complete, and then finishes before a flush can reach it.');
  });
  const flush = tester.flush();
  const flushEnd = await expectNext(tester, 'tts_flush_end', ({ name }) => name === 'tts_flush_end');
  const before = tester.received().filter(({ t }) => t <= flushEnd.t);
  return { tester, request, flush, flushEnd, end: before.find(isEndOf(request)) };
}

async function interrupt(bench: Bench, queueAnother: boolean): Promise<Interruption> {
  let attempt = await flushOnFirstFrame(bench, queueAnother, true);
  if (attempt.end?.property.reason === END_REASON.finished) {
    // It may simply have been quicker than the flush. A request whose text is still open cannot finish by itself.
    await attempt.tester.stop();
    attempt = await flushOnFirstFrame(bench, queueAnother, false);
  }
  const { tester, request, flush, flushEnd, end } = attempt;
  if (!end) tester.fail('tts_flush_end came before the interrupted request had its tts_audio_end.', flushEnd);
  for (const key of ['flush_id', 'metadata']) {
    if (!jsonEqual(flushEnd.property[key], flush.property[key]))
      tester.fail(`tts_flush_end does not echo ${key}.`, flushEnd);
  }
  verifySpoken(tester, [request], { interrupted: request });
  return attempt;
}

export const flush: Check = async (bench) => {
  const { tester, flush, flushEnd } = await interrupt(bench, false);
  bench.letOthersStart();
  const late = await tester.listen(bench.quietMs, ({ name }) => name !== 'metrics', flushEnd);
  if (late) tester.fail(`${late.name} came ${Math.round(late.t - flushEnd.t)} ms after tts_flush_end.`, late);
  return `It ended with reason 2, confirmed in ${Math.round(flushEnd.t - flush.t)} ms and stayed silent for ${bench.quietMs / 1000} s.`;
};

export const appendInterrupt: Check = async (bench) => {
  const { tester, request } = await interrupt(bench, true);
  const later = [tester.request(), tester.request()];
  for (const next of later) tester.say(next, SHORT);
  await awaitEnds(tester, later);
  verifySpoken(tester, [request, ...later], { interrupted: request });
  await verifyDumpCount(tester, 1 + later.length);
  return 'The flush cut one request and dropped the queued one. Two later requests were spoken in full.';
};
