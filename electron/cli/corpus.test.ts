import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkApp } from '../../shared/check/check-app';
import { readBlock, readMessages } from '../../shared/format/read-api';
import { STANDARD_INTERFACES } from '../../shared/format/standard-interfaces';
import type { Api } from '../../shared/model/api';
import { aiBaseApi, corpus, isMissing, noCorpus } from '../../test/files';
import { loadApp } from '../workspace/load';

const examples = path.join(corpus, 'current/agents/examples');

describe.skipIf(noCorpus)("TEN's example apps", () => {
  test('all 58 graphs of the 26 apps read, and only the known fault is an error or a warning', async () => {
    const names = readdirSync(examples);
    const errors = new Set<string>();
    let graphs = 0;
    for (const name of names) {
      const app = await loadApp(path.join(examples, name));
      expect(app.readProblems).toEqual([]);
      graphs += app.graphs.filter(({ flat }) => flat.nodes.length > 0 && flat.edges.length > 0).length;
      for (const { severity, rule, setup } of checkApp(app))
        if (severity !== 'info' && !setup) errors.add(`${name} ${rule}`);
    }
    expect([names.length, graphs]).toEqual([26, 58]);
    expect([...errors]).toEqual(['huggingface addon-missing']);
  });

  test("voice-assistant's first graph has 8 nodes and 10 declared edges", async () => {
    const { flat } = (await loadApp(path.join(examples, 'voice-assistant'))).graphs[0]!;
    expect(flat.nodes).toHaveLength(8);
    expect(flat.edges.filter(({ inferred }) => !inferred)).toHaveLength(10);
    expect(Object.fromEntries(flat.nodes.map(({ name, role }) => [name, role]))).toMatchObject({
      agora_rtc: 'transport',
      stt: 'asr',
      llm: 'llm',
      tts: 'tts',
      main_control: 'control',
      weatherapi_tool_python: 'tool',
    });
  });

  test.each([
    ['0.5.0', 11],
    ['0.8.0', 6],
  ])('the app of release %s has %i graphs and no error', async (release, count) => {
    const app = await loadApp(path.join(corpus, release, 'agents'));
    expect(app.graphs).toHaveLength(count);
    expect(checkApp(app).filter(({ severity }) => severity === 'error')).toEqual([]);
  });
});

describe.skipIf(isMissing(aiBaseApi))('ten_ai_base', () => {
  test.each(Object.entries(STANDARD_INTERFACES))(
    'the built-in %s interface declares what the real one does',
    (name, api) => {
      const real = JSON.parse(readFileSync(path.join(aiBaseApi, `${name}-interface.json`), 'utf8'));
      const comparable = ({ property, messages }: Api) =>
        JSON.parse(
          JSON.stringify(
            {
              property,
              ...Object.fromEntries(messages.map((item) => [`${item.kind} ${item.direction} ${item.name}`, item])),
            },
            (key, value) => (key === 'description' && typeof value === 'string' ? undefined : value),
          ),
        );
      expect(comparable(api)).toEqual(comparable({ property: readBlock(real), messages: readMessages(real) }));
    },
  );
});
