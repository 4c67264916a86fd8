import { jsonEqual } from '../../../shared/model/json';
import { type Entry, isEndOf, NoAnswer, type Probe, type Request } from '../probe';
import { type Bench, type Check, Skip } from './bench';
import { PASSAGE, SENTENCE, SHORT } from './texts';
import { awaitEnds, expectNext, REASON, verifyDumpCount, verifySpoken } from './verify';

interface Interruption {
  probe: Probe;
  request: Request;
  flush: Entry;
  flushEnd: Entry;
  end?: Entry;
}

async function flushOnFirstFrame(bench: Bench, queueAnother: boolean, complete: boolean): Promise<Interruption> {
  const probe = await bench.start('dump');
  const request = probe.request();
  probe.say(request, PASSAGE, complete);
  if (queueAnother) probe.say(probe.request(), SENTENCE);
  await expectNext(probe, 'audio', ({ audio }) => audio).catch((error) => {
    if (complete || !(error instanceof NoAnswer)) throw error;
    throw new Skip('It speaks only once the text is complete, and then finishes before a flush can reach it.');
  });
  const flush = probe.flush();
  const flushEnd = await expectNext(probe, 'tts_flush_end', ({ name }) => name === 'tts_flush_end');
  const before = probe.received().filter(({ t }) => t <= flushEnd.t);
  return { probe, request, flush, flushEnd, end: before.find(isEndOf(request)) };
}

async function interrupt(bench: Bench, queueAnother: boolean): Promise<Interruption> {
  let attempt = await flushOnFirstFrame(bench, queueAnother, true);
  if (attempt.end?.property.reason === REASON.finished) {
    // It may simply have been quicker than the flush. A request whose text is still open cannot finish by itself.
    await attempt.probe.stop();
    attempt = await flushOnFirstFrame(bench, queueAnother, false);
  }
  const { probe, request, flush, flushEnd, end } = attempt;
  if (!end) probe.fail('tts_flush_end came before the interrupted request had its tts_audio_end.', flushEnd);
  for (const key of ['flush_id', 'metadata']) {
    if (!jsonEqual(flushEnd.property[key], flush.property[key]))
      probe.fail(`tts_flush_end does not echo ${key}.`, flushEnd);
  }
  verifySpoken(probe, [request], { interrupted: request });
  return attempt;
}

export const flush: Check = async (bench) => {
  const { probe, flush, flushEnd } = await interrupt(bench, false);
  bench.standAside();
  const late = await probe.listen(bench.quietMs, ({ name }) => name !== 'metrics', flushEnd);
  if (late) probe.fail(`${late.name} came ${Math.round(late.t - flushEnd.t)} ms after tts_flush_end.`, late);
  return `It ended with reason 2, confirmed in ${Math.round(flushEnd.t - flush.t)} ms and stayed silent for ${bench.quietMs / 1000} s.`;
};

export const appendInterrupt: Check = async (bench) => {
  const { probe, request } = await interrupt(bench, true);
  const later = [probe.request(), probe.request()];
  for (const next of later) probe.say(next, SHORT);
  await awaitEnds(probe, later);
  verifySpoken(probe, [request, ...later], { interrupted: request });
  await verifyDumpCount(probe, 1 + later.length);
  return 'The flush cut one request and dropped the queued one. Two later requests were spoken in full.';
};
