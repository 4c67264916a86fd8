/** The nine that TEN's guide to writing a TTS extension lists. */
export const GUIDE_CHECKS = [
  'basic_audio_setting',
  'corner_input',
  'dump',
  'dump_each_request_id',
  'flush',
  'metrics',
  'invalid_required_params',
  'invalid_text_handling',
  'miss_required_params',
] as const;

/** The guide's nine, the rest of TEN's Guarder, then four things that the Guarder leaves out. */
export const CHECK_NAMES = [
  ...GUIDE_CHECKS,
  'empty_text_request',
  'append_input',
  'append_input_stress',
  'append_input_without_text_input_end',
  'append_interrupt',
  'interleaved_requests',
  'connection_status',
  'subtitle_alignment',
  'dump_matches_audio',
  'metrics_have_ttfb',
  'error_shape',
  'key_not_logged',
] as const;

export type CheckName = (typeof CHECK_NAMES)[number];
