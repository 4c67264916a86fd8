/**
 * The sound checks send these alone and together. Their lengths differ, so that missing time tells which one is gone.
 * Each begins and ends with a long run of voiced sounds, so that a cut cannot hide in the gap of a consonant.
 */
export const SOUND_SENTENCES = [
  'Many people walk their dogs in the morning.',
  'We will send your parcel to the shop on the narrow lane.',
  'Early on Sunday the little boat set out to sea, and we were all alone.',
];

/** A swap tries a voice on this, and so does a trial. It must begin with a hiss, so a start without one is cut off. */
export const TEST_PHRASE = 'So many more will hear my voice on the line.';
