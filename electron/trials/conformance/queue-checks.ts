import { jsonEqual } from '../../../shared/model/json';
import { MESSAGE } from '../../../shared/model/message-names';
import { isEndOf, type Request, type VoiceTester } from '../voice-tester';
import type { Bench, Check } from './bench';
import { PIECES, SENTENCE, SHORT } from './texts';
import { awaitEnds, expectNext, refuseErrors, verifyDumpCount, verifySpoken } from './verify';

const BLANK_WITHIN_MS = 500;
const PAUSE_MS = 500;

/** Makes requests of one to three pieces. The mix is fixed, so that a failure can be had again. */
function piecesFor(count: number): string[][] {
  return Array.from({ length: count }, (_, request) => {
    const first = (request * 3) % 4;
    return PIECES.slice(first, first + 1 + (request % 3));
  });
}

async function speakInSequence(bench: Bench, groups: string[][]): Promise<void> {
  const tester: VoiceTester = await bench.start('dump');
  const requests: Request[] = [];
  let blank: Request | undefined;
  for (const pieces of groups) {
    const request = tester.request();
    if (pieces.join('').trim()) requests.push(request);
    else blank = request;
    for (const [index, piece] of pieces.entries()) tester.say(request, piece, index === pieces.length - 1);
  }
  await awaitEnds(tester, requests);
  const early = verifySpoken(tester, requests, { blank }).find(({ request }, index) => request !== requests[index]);
  if (early) tester.fail(`${early.request.id} was spoken before a request that came earlier.`, early.end);
  await verifyDumpCount(tester, requests.length);
}

export const appendInput: Check = async (bench) => {
  const groups = piecesFor(5);
  // As TEN's controllers do, one request closes with an empty piece.
  await speakInSequence(bench, [...groups.slice(0, 3), ['', ' '], [SHORT, ''], ...groups.slice(3)]);
  return 'Seven requests in pieces, one of them blank, were spoken in order.';
};

export const appendInputStress: Check = async (bench) => {
  await speakInSequence(bench, piecesFor(20));
  return 'Twenty requests sent at once were spoken in order.';
};

export const interleavedRequests: Check = async (bench) => {
  const tester = await bench.start('dump');
  const requests = Array.from({ length: 7 }, () => tester.request());
  for (const [index, request] of requests.entries()) tester.say(request, PIECES[index % PIECES.length] ?? '', false);
  // One more request goes last, so that by its end any piece that was wrongly put off has shown itself.
  const last = tester.request();
  for (const request of [...requests].reverse()) tester.say(request, SHORT);
  requests.push(last);
  tester.say(last, SHORT);
  await awaitEnds(tester, requests);
  verifySpoken(tester, requests);
  await verifyDumpCount(tester, requests.length);
  return 'Eight requests with their pieces mixed were each spoken whole.';
};

export const appendInputWithoutEnd: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('dump');
  const requests = [tester.request(), tester.request()];
  for (const request of requests) for (const text of [`${SENTENCE} `, SHORT]) tester.say(request, text, false);
  await expectNext(tester, 'audio for text without text_input_end', ({ audio }) => audio);
  await tester.settle(Math.min(PAUSE_MS, bench.quietMs));
  bench.releaseVendor();
  await tester.settle(bench.quietMs);
  refuseErrors(tester);

  if (requests.every((request) => tester.received().some(isEndOf(request)))) {
    verifySpoken(tester, requests);
    await verifyDumpCount(tester, requests.length);
    return 'It ended both open requests by itself, in order.';
  }
  const [start, second] = tester.received().filter(({ name }) => name === MESSAGE.ttsAudioStart);
  if (!start)
    tester.fail(
      'Audio came without a tts_audio_start.',
      tester.received().find(({ audio }) => audio),
    );
  if (second) tester.fail('A second tts_audio_start came while the first request was still open.', second);
  if (start.property.request_id !== requests[0]?.id || !jsonEqual(start.property.metadata, requests[0]?.metadata)) {
    tester.fail('tts_audio_start does not have exactly the id and metadata of the first request.', start);
  }
  return 'It spoke the open request and kept the next one waiting.';
};

export const emptyTextRequest: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('basic_audio_setting1');
  const request = tester.request();
  tester.say(request, '');
  tester.say(request, ' ');
  const last = tester.say(request, '');
  const end = await expectNext(tester, 'tts_audio_end for blank text', isEndOf(request));
  const ms = Math.round(end.t - last.t);
  if (ms > BLANK_WITHIN_MS) tester.fail(`tts_audio_end took ${ms} ms. Blank text allows ${BLANK_WITHIN_MS}.`, end);
  return `Blank text was ended in ${ms} ms, with no error.`;
};
