import { expect, test } from 'vitest';
import { loadApp } from '../../electron/workspace/load';
import { copyExample } from './checkout';

test.each(['voice-assistant', 'voice-assistant-nodejs'])(
  "%s's controller reaches llm and tts in code only",
  async (example) => {
    const { edges } = (await loadApp(copyExample(example, []))).graphs[0]!.flat;
    const inferred = edges.filter((edge) => edge.inferred).map(({ from, to, name }) => `${from} ${name} ${to}`);
    expect(inferred).toEqual(
      expect.arrayContaining(['main_control chat_completion llm', 'main_control tts_text_input tts']),
    );
    expect(edges.filter((edge) => edge.to === 'llm' && !edge.inferred)).toEqual([]);
  },
);
