import { expect, test } from 'vitest';
import { readCodeFacts } from './code-facts';

const facts = (files: Record<string, string>) =>
  readCodeFacts(Object.entries(files).map(([file, text]) => ({ file, text })));
const routes = (files: Record<string, string>) =>
  facts(files)
    .routes.map(({ to, kind, name }) => `${kind} ${name} > ${to}`)
    .sort();

test('Python routes are followed through helpers, keywords, defaults, constants and loops', () => {
  const helper = `
VOICE: str = "tts"
async def post(env, what: str, who: str = "collector", body=None) -> None:
    """An example: post(env, "doc", "string")"""
    message = Data.create(what)
    address = Loc("", "", who)
    message.set_dests([address])
`;
  const main = `
class Boss(base.AsyncExtension, Generic[T]):
    async def speak(self, what):
        await post(self.env, what, VOICE)

    async def run(self):
        # await post(self.env, "comment", "nobody")
        await self.speak("say")
        await post(self.env, who="llm",
                   what="ask")
        await post(self.env, "log")
        await post(self.env, "varies", self.config.target)
        await post(self.env, "varies", f"tts_{n}")
        for target in ["left", "right"]:
            frame = AudioFrame.create("pcm_frame")
            frame.set_dests([Loc(app_uri="", graph_id=None, extension_name=target)])
        away = Cmd.create("away")
        away.set_dests([Loc("", other_graph, "far")])
`;
  const files = { 'helper.py': helper, 'main.py': main };
  expect(routes(files)).toEqual([
    'audio_frame pcm_frame > left',
    'audio_frame pcm_frame > right',
    'data ask > llm',
    'data log > collector',
    'data say > tts',
  ]);
  expect(facts(files).routes.find(({ to }) => to === 'llm')).toMatchObject({ file: 'main.py', line: 9, column: 34 });
  expect(facts(files).baseClasses).toEqual(['AsyncExtension', 'Generic']);
});

test('TypeScript routes are followed through functions, arrows and methods', () => {
  const text = `
const NODES = 1, quote = /["']/;
export const LLM = 'llm' as const;
function address(message: Cmd | Data, extensionName: string): void {
  message.setDests([{ appUri: '', graphId: '', extensionName }]);
}
const command = async (name: string, to: string): Promise<{ ok: boolean }> => {
  const cmd = Cmd.Create(name);
  address(cmd, to);
};
export default class Boss extends Extension {
  private tell(name: string) {
    const data = Data.Create(name);
    data.setDests([{ extensionName: \`tts\` }, { extensionName: "avatar" }]);
  }
  async onStart(env: TenEnv): Promise<void> {
    /* command('comment', 'nobody') */
    if (ready) { await command('abort', LLM); }
    this.tell('flush');
    await command('varies', \`tts_\${n}\`);
  }
}`;
  expect(routes({ 'index.ts': text })).toEqual(['cmd abort > llm', 'data flush > avatar', 'data flush > tts']);
  expect(facts({ 'index.ts': text }).baseClasses).toEqual(['Extension']);
});

test('Go routes are followed through methods and constants', () => {
  const text = `
const (
	voice = "tts"
)
func (e *boss) send(env ten.TenEnv, name, dest string) (bool, error) {
	cmd, err := ten.NewCmd(name)
	if err := cmd.SetDests(ten.Loc{AppURI: ten.Ptr(""), GraphID: nil, ExtensionName: &dest}); err != nil {
		return false, err
	}
}
func (e *boss) OnStart(env ten.TenEnv) {
	e.send(env, "flush", voice)
	data, _ := ten.NewData("text")
	data.SetDests(ten.Loc{
		ExtensionName: ten.Ptr("llm"),
	})
}`;
  expect(routes({ 'main.go': text })).toEqual(['cmd flush > tts', 'data text > llm']);
});

test('unbalanced and self-referring code gives no route and no hang', () => {
  const text = 'a = b\nb = a\ndef f(x):\n    f(x)\n    a.set_dests([Loc("", "", x)])\n))) "open\n(((';
  expect(routes({ 'broken.py': text, 'broken.ts': text })).toEqual([]);
});

test("the sample controllers' helpers count though they are imported from elsewhere", () => {
  const text =
    'await _send_cmd(env, "flush", "rtc")\nawait _send_data(env, "text", dest="tts")\nself.send_data(env, "a", "b")';
  expect(routes({ 'main.py': text })).toEqual(['cmd flush > rtc', 'data text > tts']);
});

test('a node is known to be addressed though the message is only passed on', () => {
  const text = 'def on_data(self, env, data):\n    data.set_dests([Loc("", "", "tts")])';
  expect(facts({ 'main.py': text })).toMatchObject({ routes: [], otherAddressees: [{ to: 'tts', line: 2 }] });
});
