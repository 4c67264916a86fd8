export const SENTENCE = 'The kettle is on, so tea will be ready soon.';
export const SHORT = 'Good morning.';

/** The passage is long enough that it is still being made when a flush arrives. */
export const PASSAGE = Array.from(
  { length: 8 },
  (_, index) => `The train to platform ${index + 1} is running a little late, and we are sorry for the wait.`,
).join(' ');

/** An LLM streams pieces like these. */
export const PIECES = [
  'Yes, ',
  'of course. ',
  'The shop opens at nine. ',
  'Turn left, ',
  'then go on. ',
  'Thank you. ',
];

export const ODD_TEXTS = [
  '',
  ' ',
  '\t',
  '\n',
  '\r\n \t',
  '.',
  '...',
  '?!',
  ',;:',
  '()[]{}',
  '""',
  '---',
  '。',
  '\uFF0C\uFF01\uFF1F',
  '「」、',
  '……',
  '🙂',
  '🎉🎉🎉',
  '©®™',
  '@#$%^&*',
  '\u200B',
  '1 + 1 = 2',
  'x² ≤ √y ∞',
  '2H₂ + O₂ → 2H₂O',
  '<speak>',
  '\\n\\u0000',
  ' 。🙂 ?! ∑ ',
];
