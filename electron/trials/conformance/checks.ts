import type { CheckName } from '../../../shared/trials/check-names';
import * as audio from './audio-checks';
import type { Check } from './bench';
import * as errors from './error-checks';
import * as events from './event-checks';
import * as flush from './flush-checks';
import * as queue from './queue-checks';
import * as sound from './sound-checks';

export const CHECKS: Record<CheckName, Check> = {
  basic_audio_setting: audio.basicAudioSetting,
  corner_input: audio.cornerInput,
  dump: audio.dump,
  dump_each_request_id: audio.dumpEachRequestId,
  flush: flush.flush,
  metrics: audio.metrics,
  invalid_required_params: errors.invalidRequiredParams,
  invalid_text_handling: errors.invalidTextHandling,
  miss_required_params: errors.missRequiredParams,
  empty_text_request: queue.emptyTextRequest,
  append_input: queue.appendInput,
  append_input_stress: queue.appendInputStress,
  append_input_without_text_input_end: queue.appendInputWithoutEnd,
  append_interrupt: flush.appendInterrupt,
  interleaved_requests: queue.interleavedRequests,
  connection_status: events.connectionStatus,
  subtitle_alignment: events.subtitleAlignment,
  dump_matches_audio: audio.dumpMatchesAudio,
  metrics_have_ttfb: audio.metricsHaveTtfb,
  error_shape: errors.errorShape,
  key_not_logged: errors.keyNotLogged,
  wrong_key: errors.wrongKey,
  sound_is_speech: sound.isSpeech,
  sound_rate: sound.rate,
  sound_complete: sound.complete,
  sound_no_stall: sound.noStall,
};
