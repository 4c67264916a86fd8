import { END_REASON } from '../../../shared/conversation/names';
import { jsonEqual } from '../../../shared/model/json';
import { MESSAGE } from '../../../shared/model/message-names';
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

interface Options {
  queueAnother: boolean;
  dump: boolean;
}

async function flushOnFirstFrame(
  bench: Bench,
  { queueAnother, dump }: Options,
  complete: boolean,
): Promise<Interruption> {
  const tester = await bench.start(dump ? 'dump' : bench.config('dump'));
  const request = tester.request();
  tester.say(request, PASSAGE, complete);
  if (queueAnother) tester.say(tester.request(), SENTENCE);
  await expectNext(tester, 'audio', ({ audio }) => audio).catch((error) => {
    if (complete || !(error instanceof NoAnswer)) throw error;
    throw new Skip('It speaks only once the text is complete, and then finishes before a flush can reach it.');
  });
  const flush = tester.flush();
  const flushEnd = await expectNext(tester, MESSAGE.ttsFlushEnd, ({ name }) => name === MESSAGE.ttsFlushEnd);
  const before = tester.received().filter(({ t }) => t <= flushEnd.t);
  return { tester, request, flush, flushEnd, end: before.find(isEndOf(request)) };
}

async function interrupt(bench: Bench, options: Options): Promise<Interruption> {
  let attempt = await flushOnFirstFrame(bench, options, true);
  if (attempt.end?.property.reason === END_REASON.finished) {
    // It may simply have been quicker than the flush. A request whose text is still open cannot finish by itself.
    await attempt.tester.stop();
    attempt = await flushOnFirstFrame(bench, options, false);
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
  const { tester, flush, flushEnd } = await interrupt(bench, { queueAnother: false, dump: false });
  bench.releaseVendor();
  const late = await tester.listen(bench.quietMs, ({ name }) => name !== MESSAGE.metrics, flushEnd);
  if (late) tester.fail(`${late.name} came ${Math.round(late.t - flushEnd.t)} ms after tts_flush_end.`, late);
  return `It ended with reason 2, confirmed in ${Math.round(flushEnd.t - flush.t)} ms and stayed silent for ${bench.quietMs / 1000} s.`;
};

export const appendInterrupt: Check = async (bench) => {
  const { tester, request } = await interrupt(bench, { queueAnother: true, dump: true });
  const later = [tester.request(), tester.request()];
  for (const next of later) tester.say(next, SHORT);
  await awaitEnds(tester, later);
  verifySpoken(tester, [request, ...later], { interrupted: request });
  await verifyDumpCount(tester, 1 + later.length);
  return 'The flush cut one request and dropped the queued one. Two later requests were spoken in full.';
};
