import { writeFiles } from './files';

const named = (...names: string[]) => names.map((name) => ({ name }));

/** Installs an `agora_rtc` that, like the real one, is native code and declares the output of its built-in recogniser. */
export function installAgoraRtc(app: string) {
  const api = {
    audio_frame_in: named('pcm_frame'),
    audio_frame_out: named('pcm_frame'),
    cmd_in: named('flush'),
    cmd_out: named('on_user_joined', 'on_user_left', 'on_connection_failure'),
    data_in: named('data'),
    data_out: named('asr_result'),
  };
  const folder = 'ten_packages/extension/agora_rtc';
  const manifest = { type: 'extension', name: 'agora_rtc', version: '0.23.9', api };
  return writeFiles({ [`${folder}/manifest.json`]: manifest, [`${folder}/lib/libagora_rtc.so`]: '' }, app);
}
