/** This bundled addon hears for the stand-ins that take typed text, and listens to voices in trials. */
export const RECOGNISER = 'whisper_asr';

export const HOW_TO_FETCH_RECOGNISER = `To fetch the offline recogniser, run: patchbay fetch ${RECOGNISER}`;
