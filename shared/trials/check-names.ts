import { UserError } from '../model/errors';
import { getOwn } from '../model/json';

/** TEN's guide to writing a TTS extension lists these nine. */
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

/** After the guide's nine come the rest of TEN's Guarder, and then five that the Guarder leaves out. */
export const PROTOCOL_CHECKS = [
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
  'wrong_key',
] as const;

export const SOUND_CHECKS = ['sound_is_speech', 'sound_rate', 'sound_complete', 'sound_no_stall'] as const;

export const CHECK_NAMES = [...PROTOCOL_CHECKS, ...SOUND_CHECKS] as const;

export type CheckName = (typeof CHECK_NAMES)[number];

const GROUPS: Record<string, readonly CheckName[]> = { protocol: PROTOCOL_CHECKS, sound: SOUND_CHECKS };

/** A scenario's result is listed among the checks under this name. */
export function scenarioCheckName(scenario: string): string {
  return `scenario: ${scenario}`;
}

/** Turns names of checks and of groups into checks, in the order in which they run. An error also offers `otherNames`. */
export function checksNamed(names: readonly string[], otherNames: readonly string[] = []): CheckName[] {
  const wanted = names.flatMap((name) => {
    const checks = getOwn(GROUPS, name) ?? CHECK_NAMES.filter((check) => check === name);
    if (checks.length > 0) return checks;
    const known = [...Object.keys(GROUPS), ...otherNames, ...CHECK_NAMES].join(', ');
    throw new UserError(`There is no check named ${name}. Choose from ${known}.`);
  });
  return CHECK_NAMES.filter((name) => wanted.includes(name));
}
