// What TEN 0.11.71's runtime was seen to do, in a debug build. `E7` is an error with that code, and ` | ` parts a tuple.
// `there(node, code)` evaluates code in another node, and `heard` holds what a node has received. A command with the
// field `code` is handled by that code, in which `it` is the command, and `handled` waits for that. Any other is
// answered with the node's name.
import type { Case, Probe } from './write-case';

const { raw } = String;

const fields = (types: Record<string, string | object>, ...required: string[]) => ({
  properties: Object.fromEntries(
    Object.entries(types).map(([name, type]) => [name, typeof type === 'string' ? { type } : type]),
  ),
  ...(required.length > 0 && { required }),
});
const fixed = (path: string, value: unknown) => ({ path, conversion_mode: 'fixed_value', value });
const copy = (path: string, original_path: string) => ({ path, conversion_mode: 'from_original', original_path });
const converting = (rules: object[], more?: object) => ({ type: 'per_property', rules, ...more });
const flow = (name: string, to: string, msg_conversion?: object) => ({
  name,
  dest: to.split(',').map((extension) => ({ extension, msg_conversion })),
});
/** Turns `"1.0"` into a number with that spelling. */
const withFloats = (value: object) => JSON.stringify(value).replace(/"(\d+\.0)"/g, '$1');

const SETTINGS = '{"count": 4, "ratio": 2.0, "word": "hi", "on": true, "wide": 4294967301, "deep": {"list": [7]}}';
const STRICT = {
  cmd_in: [
    {
      name: 'typed',
      property: fields({
        small: 'int8',
        count: 'int64',
        single: 'float32',
        double: 'float64',
        word: 'string',
        bytes: 'buf',
        singles: { type: 'array', items: { type: 'float32' } },
      }),
    },
    { name: 'measure', result: { property: fields({ size: 'float32', code: 'string' }, 'size') } },
  ],
};

/** Each case is one app, whose nodes run their steps side by side. */
export const CASES: Record<string, Case> = {
  'messages and settings in Python': {
    nodes: {
      values: {
        steps: raw`
          d = data(fields='{"int": 2, "float": 2.0, "word": "w", "null": null, "flag": true, "deep": {"list": [5, {"k": 6}]}}')
          d.get_property_int("int"), d.get_property_int("float"), d.get_property_int("flag"), d.get_property_int("no") → 2 | 0 | E1 | 0 | E1 | 0 | E100000
          d.get_property_float("float"), d.get_property_float("int"), d.get_property_bool("int"), d.get_property_buf("word") → 2.0 | 0.0 | E1 | False | E1 | bytearray(b'') | E1
          d.get_property_string("int"), d.get_property_string("null"), d.get_property_string("") → '' | E3 | '' | E3 | '' | E3
          d.get_property_int("deep.list[1].k"), d.get_property_int("deep.list[2]"), d.get_property_int("word.int") → 6 | 0 | E100000 | 0 | E100000
          d.get_property_int("nowhere.int"), d.get_property_int("deep.nowhere.list[0]"), d.get_property_int("nowhere[0]") → 2 | 5 | 0 | E100000
          d.get_property_int(".int."), d.get_property_int("deep.list[x]"), d.get_property_int("deep.list[0"), d.get_property_int(".") → 2 | 5 | 0 | E0 | 0 | E100000
          d.get_property_int(None) → raises ValueError
          d.get_property_int(path="int") → raises TypeError
          repr(data(fields='{"a": [1, {}], "b": []}').get_property_to_json()[0].replace(" ", "_")) → '{\n____"a":_[\n________1,\n________{}\n____],\n____"b":_[]\n}'
          text(data(fields='{"a": 1e15, "b": 1e16, "c": 1e20, "d": 1.5e21, "e": 1e-6, "f": 1.25e-7, "g": -0.0, "h": 1E2}')) → {"a":1000000000000000.0,"b":10000000000000000.0,"c":100000000000000000000.0,"d":1.5e21,"e":0.000001,"f":1.25e-7,"g":-0.0,"h":100.0}
          text(data(fields='{"least": -9223372036854775808, "below": -9223372036854775809, "above": 18446744073709551616}')) → {"least":-9223372036854775808,"below":-9223372036854776000.0,"above":18446744073709552000.0}
          data(fields='{"n": 9223372036854775808}').get_property_int("n") → 0 | E1
          text(data(fields='{"cut": "a\\u0000b", "face": "\\ud83d\\ude00", "tab": "\\t"}')) → {"cut":"a","face":"😀","tab":"\t"}
          [d.set_property_from_json("j", bad) for bad in ("", "{,}", "NaN", "1e999", '"\\ud83d"', "[1] 2")] → E0 | E2 | E2 | E2 | E2 | E2
          d.set_property_string("s", "\ud83d") → raises ValueError
          d.set_property_string("s", b"bytes") → raises ValueError
          d.set_property_int("n", -2**63 - 1) → raises ValueError
          d.set_property_float("n", "1") → raises ValueError
          d.set_property_bool("n", None) → raises ValueError
          d.set_property_buf("n", "text") → raises ValueError
          d = data(); d.set_property_bool("negative", -1); d.set_property_float("whole", 3); d.set_property_int("a[0][0]", 1); text(d) → {"negative":false,"whole":3.0,"a":[[1]]}
          d = data(); d.set_property_int("broken[0", 1), text(d) → None | {}
          d = data(); d.set_property_int("gap[2]", 1); d.get_property_int("gap[2]"), d.get_property_int("gap[0]") → 1 | 0 | E1
          d = data(); d.set_property_float("n", float("-inf")); d.get_property_float("n") → -inf
          d = data(); d.set_property_string("ten.other", "v"), d.get_name(), text(d) → None | x | {}
          c = cmd(); c.set_property_string("ten.name", "renamed"); c.get_name(), c.get_property_to_json("ten") → renamed | '' | E0
          cmd("").get_name(), CmdResult.create(StatusCode.OK, cmd()).get_name(), StopGraphCmd.create().get_name() → '' | ten:result | ten:stop_graph
          data(5) → raises ValueError
          TenError.create(1, "a plain number") → raises AttributeError
          env.log_info("line", category=5) → raises ValueError
          env.log_info("line", fields={"n": 1})
          f = audio(); f.set_sample_rate(8000); f.get_property_int("ten.sample_rate"), f.get_property_bool("ten.is_eof") → 8000 | False
          f.set_sample_rate(2**31) → raises OverflowError
          f.set_sample_rate(8000.0) → raises TypeError
          f.set_timestamp(2**40); f.get_timestamp(), f.get_data_fmt() → 1099511627776 | 1
          f.lock_buf() → raises RuntimeError
          data().lock_buf() → raises SystemError
          video().lock_buf() → raises SystemError
          d = data(); d.alloc_buf(2); v = d.lock_buf(); d.unlock_buf(bytearray(2)) → raises SystemError
          d.unlock_buf(None) → raises ValueError
          d.unlock_buf(v); d.unlock_buf(v) → raises SystemError
          v = video(); v.set_property_int("ten.width", 64); v.set_property_string("ten.name", "y"); v.get_width(), v.get_name(), v.get_pixel_fmt() → 64 | x | 2
          d = data(to="values"); d.alloc_buf(1); v = d.lock_buf(); await env.send_data(d)
          d.get_name() → raises ValueError
          await env.send_data(cmd()) → raises TypeError
          await env.send_cmd(data()) → raises TypeError
          d = data(to="values"); await env.send_data(d); d.get_source() → raises ValueError
          d.set_dests([]) → raises ValueError
          data().set_dests([Loc("", "", 5)]) → raises ValueError
          data().set_dests([Loc("", None, "")]) → E3
          await env.return_result(CmdResult.create(StatusCode.OK, cmd()), WAIT)
        `,
      },
      settings: {
        api: {
          property: fields({
            count: 'int32',
            ratio: 'float64',
            single: 'float32',
            deep: { type: 'object', ...fields({ n: 'int8' }) },
          }),
        },
        defaults: { single: 0.1, later: '${env:PROBE_NEVER_SET|filled}' },
        property: SETTINGS,
        steps: raw`
          await env.get_property_to_json() → {"single":0.10000000149011612,"later":"filled","count":4,"ratio":2.0,"word":"hi","on":true,"wide":4294967301,"deep":{"list":[7]}}
          await env.get_property_int("wide"), await env.get_property_int("word"), await env.get_property_string("count") → 5 | 0 | None
          await env.get_property_string("params.word"), await env.is_property_exist("no.count"), await env.get_property_int("deep[") → hi | True | 0
          await env.set_property_string("count", "many"), await env.set_property_float("count", 5), await env.get_property_int("count") → E1 | E1 | 4
          await env.set_property_int("ratio", 3), await env.get_property_float("ratio") → None | 3.0
          await env.set_property_float("single", 0.3), await env.get_property_float("single") → None | 0.30000001192092896
          await env.set_property_from_json("deep", '{"n": 300}'), await env.set_property_int("deep.n", 300), await env.get_property_int("deep.n") → E1 | None | 300
          await env.set_property_int("other", 2**31) → raises ValueError
          await env.set_property_bool("on", -1), await env.get_property_bool("on") → None | True
        `,
      },
      synchronous: {
        language: 'sync python',
        property: SETTINGS,
        steps: raw`
          env.get_property_int("wide"), env.get_property_int("word"), env.get_property_string("count"), env.get_property_float("count") → 4294967301 | 0 | E1 | '' | E0 | 0.0 | E1
          env.is_property_exist("count"), env.is_property_exist("no"), env.get_property_string("no") → True | False | E100000 | '' | E100000
          env.set_property_from_json("j", "{"), env.init_property_from_json('{"late": 1}'), env.is_property_exist("late") → E2 | None | False | E100000
          env.get_property_int(None) → raises ValueError
        `,
      },
      configured: {
        defaults: { unread: 1 },
        property: { own: 1, both: 'node' },
        configure: raw`
          await env.set_property_int("assigned", 1), await env.get_property_int("assigned") → None | 1
          await env.init_property_from_json('{"first": 1}')
          await env.init_property_from_json('{"both": "code", "whole": 2.0, "variable": "$' + '{env:PROBE_NEVER_SET|x}"}')
          await env.init_property_from_json("{"), await env.init_property_from_json('{"empty": null}') → E0 | E0
          await env.get_property_to_json() → {"assigned":1}
        `,
        steps: 'await env.get_property_to_json() → {"assigned":1,"both":"node","whole":2.0,"variable":"x","own":1}',
      },
      null_default: {
        defaults: { lost: 1, empty: null },
        property: { own: 1 },
        steps: 'await env.get_property_to_json() → {"own":1}',
      },
      unscoped: {
        property: { before: '${env:PROBE_NEVER_SET|x}', prompt: '${name}', after: '${env:PROBE_NEVER_SET}' },
        steps:
          'await env.get_property_to_json("before"), "env:" in (await env.get_property_string("after"))[0] → "x" | True',
      },
    },
  },

  'routes, schemas and conversions in Python': {
    nodes: {
      a: {
        api: { cmd_out: [{ name: 'expects', result: { property: fields({ size: 'float64' }) } }] },
        steps: raw`
          typed = lambda fields: ask(cmd("typed", fields, "b"))
          [(await typed(f))[0].get_status_code().name for f in ('{"count": 2.0}', '{"count": 1e2}', '{"small": 128}', '{"single": 16777217}', '{"double": 9007199254740993}', '{"bytes": null}')] → ERROR | ERROR | ERROR | ERROR | ERROR | ERROR
          await typed('{"single": 0.7, "double": 5, "singles": [1, 0.2], "free": 1.0}'); await there("b", "text(heard[-1])") → {"single":0.699999988079071,"double":5.0,"singles":[1.0,0.20000000298023224],"free":1.0}
          c = cmd("typed", to="b"); c.set_property_buf("word", b"w"); await ask(c) → ERROR {"detail"} from b
          c = cmd("typed", to="b"); c.set_property_float("double", float("inf")); await ask(c), await there("b", "heard[-1].get_property_float('double')") → OK {"by":"b"} from b | inf
          await ask(cmd("measure", {"code": "await reply({'size': 0.1})"}, "b")) → OK {"size":0.10000000149011612} from b
          await ask(cmd("measure", {"code": "await reply({'why': 'none'}, 1), await reply({'size': 1}, 1)"}, "b")), await there("b", "await handled") → ERROR {"size":1.0} from b | E1
          await ask(cmd("expects", {"code": "await reply({'size': 2})"}, "b")), await ask(cmd("expects", {"code": "await reply({'size': 'big'})"}, "b")) → OK {"size":2.0} from b | ERROR {"size":"big"} from b
          in_turn = lambda code: f"me == 'b' and await turns.get(); {code}; me == 'c' and await there('b', 'turns.put_nowait(1)')"
          await stream(cmd("both", {"code": in_turn("await reply({'n': 1}, 0, False); await reply({'n': 2})")})) → OK partial {"n":1} from c | OK open {"n":2} from c | OK partial {"n":1} from b | OK {"n":2} from b
          await ask(cmd("both", {"code": in_turn("await reply({'by': me})")})) → OK {"by":"c"} from c
          await ask(cmd("both", {"code": in_turn("await reply({'by': me}, int(me == 'c'), me == 'b')")})) → ERROR {"by":"c"} from c
          await ask(cmd("x", {"code": "it.set_property_string('code', ''); it.set_dests([Loc('', '', 'c')]); await env.return_result((await ask(it))[0])"}, "b")) → OK {"by":"c"} from b
          await ask(cmd("x", {"code": "await env.return_result(CmdResult.create(StatusCode.ERROR, it.clone())); await reply({'real': 1})"}, "b")) → OK {"real":1} from b
          await ask(cmd(to="b")); await there("b", "s = heard[-1].get_source(); s.app_uri, len(s.graph_id), s.extension_name, data().set_dests([s])") → None | 36 | a | E3
          await there("b", "await ask(cmd(to='c', graph=heard[-1].get_source().graph_id))") → OK {"by":"c"} from c
          await ask(cmd(to="b", graph="main")), await ask(cmd(to="")), await ask(cmd("unwired")) → ERROR {"detail"} from b | ERROR {"detail"} from ten:graph_proxy | None | E7
          await env.send_data(data(to="b", graph="elsewhere"), WAIT), await env.send_data(data(), WAIT) → None | E7
          await env.send_data(data("reshape", {"n": 1, "deep": {"k": 2.0}})); await there("b", "heard[-1].get_name(), text(heard[-1])") → shaped | {"f":4.0,"k":[2.0],"m":1}
          await env.send_data(data("hollow", {"n": 1})); await there("b", "heard[-1].get_property_int('lost'), heard[-1].get_property_int('n')") → 0 | E1 | 1
          await ask(cmd("emptied")) → ERROR {"detail"} from b
          await ask(cmd("reshape", {"n": 1, "deep": {"k": 2}}, "b")); await there("b", "heard[-1].get_name()") → shaped
          await env.send_data(data("misnamed", {"n": 1})); await there("b", "heard[-1].get_name(), text(heard[-1])") → misnamed | {"n":1}
          await ask(cmd("answered", {"code": "await reply({'old': 1.0})"})) → OK {"old":1.0,"new":1.0,"f":3.0} from b
          f = audio("sound"); f.set_sample_rate(8000); await env.send_audio_frame(f); await there("b", "text(heard[-1]), heard[-1].get_sample_rate()") → {"rate":8000} | 8000
          t = TriggerLifeCycleCmd.create(); t.set_stage("start"); t.set_dests([Loc("", "", "b")]); await ask(t) → ERROR {"detail"} from b
        `,
      },
      b: { api: STRICT },
      c: {},
    },
    wires: [
      withFloats({
        extension: 'a',
        cmd: [
          flow('both', 'b,c'),
          flow('emptied', 'b', converting([fixed('ten.name', 'typed'), copy('count', 'nothing')])),
          flow(
            'answered',
            'b',
            converting([copy('code', 'code')], { result: converting([copy('new', 'old'), fixed('f', '3.0')]) }),
          ),
        ],
        data: [
          flow(
            'reshape',
            'b',
            converting([
              fixed('ten.name', 'shaped'),
              fixed('f', '4.0'),
              fixed('ten.x', 1),
              copy('k[0]', 'deep.k'),
              copy('m', 'no.n'),
            ]),
          ),
          flow('hollow', 'b', converting([copy('lost', 'nothing')], { keep_original: true })),
          flow('misnamed', 'b', converting([fixed('added', 1), copy('ten.name', 'n')])),
        ],
        audio_frame: [flow('sound', 'b', converting([copy('rate', 'ten.sample_rate')]))],
      }),
    ],
  },

  'stages, streams and timeouts': {
    nodes: {
      a: {
        steps: raw`
          def trigger(stage): t = TriggerLifeCycleCmd.create(); t.set_stage(stage); t.set_dests([Loc("", "", "held")]); return ask(t)
          await ask(cmd(to="held")), await trigger("init"), await trigger("stop"), await trigger("start") → OK {"by":"held"} from held | ERROR {"detail"} from held | ERROR {"detail"} from held | OK {"detail"} from held
          await ask(cmd("x", {"code": "await reply({'n': 1}, 0, False); await reply()"}, "held")) → raises AssertionError
          await stream(cmd("x", {"code": "await reply({'n': 1}, 1, False); await reply(); await reply({'late': 1})"}, "held")), await there("held", "await handled") → ERROR partial {"n":1} from held | OK {} from held | None
          await stream(cmd("x", {"code": "pass"}, "nobody,nobody")) → ERROR open {"detail"} from nobody | ERROR {"detail"} from nobody
          c = cmd("x", {"n": 1}, "held"); twin = c.clone(); c.set_property_int("n", 2); text(twin), await ask(twin) → {"n":1} | OK {"by":"held"} from held
          await there("impatient", "await ask(cmd('x', {'code': 'pass'}, 'held'))") → ERROR {"detail"} from None
        `,
      },
      held: { property: { ten: { manual_trigger_life_cycle: [{ stage: 'start' }] } } },
      impatient: { property: { ten: { path_timeout: { out_path: 50_000 }, path_check_interval: 50_000 } } },
    },
  },

  'graphs that an extension starts': {
    singleton: true,
    nodes: {
      a: {
        steps: raw`
          node = {"type": "extension", "name": "a2", "addon": "probe_a", "property": {"f": 1.0}}
          exposed = [{"type": kind, "name": "shared", "extension": "a2"} for kind in ("cmd_in", "cmd_out", "data_in", "data_out")]
          one, two = await start({"nodes": [node]}), await start({"nodes": [node], "exposed_messages": exposed})
          await there("a2", "me, await env.get_property_float('f')", one), await there("a2", "me", two) → a2 | 1.0 | a2
          await ask(cmd(to="a2")), await ask(cmd(to="a", graph=one)), await ask(cmd("shared", to="", graph=one)) → ERROR {"detail"} from a2 | ERROR {"detail"} from a | ERROR {"detail"} from ten:graph_proxy
          await ask(cmd(to="a2", graph=one)); await there("a2", "await ask(cmd(to='a', graph=heard[-1].get_source().graph_id))", one) → OK {"by":"a"} from a
          heard[-1].get_source().extension_name, heard[-1].get_source().graph_id == one → a2 | True
          await ask(cmd("shared", to="", graph=two)), await there("a2", "heard[-1].get_source().extension_name", two) → OK {"by":"a2"} from ten:graph_proxy | ten:graph_proxy
          await there("a2", "await env.send_data(data('shared')); await ask(cmd('shared'))", two) → OK {"by":"a"} from ten:graph_proxy
          [(each.get_source().extension_name, each.get_source().graph_id == two) for each in heard[-2:]] → ten:graph_proxy | True | ten:graph_proxy | True
          await ask(cmd(to="a", graph="main")) → OK {"by":"a"} from a
          s = StopGraphCmd.create(); s.set_dests([Loc("")]); s.set_graph_id(one); await ask(s) → OK {"detail"} from None
          await ask(cmd(to="a2", graph=one)), await ask(cmd(to="a2", graph=two)) → ERROR {"detail"} from a2 | OK {"by":"a2"} from a2
          s = StopGraphCmd.create(); s.set_dests([Loc("")]); s.set_graph_id(one); await ask(s) → ERROR {"detail"} from None
          await start({"nodes": [node | {"addon": "not_installed"}]}) → ERROR {} from None
        `,
      },
    },
  },

  'messages, settings and routes in Node.js': {
    nodes: {
      a: {
        language: 'node',
        property: SETTINGS,
        configure: raw`
          [await env.initPropertyFromJson('{"given": 1.0, "count": 0}'), await env.getPropertyToJson('')] → undefined | {}
          [await env.initPropertyFromJson('{'), await env.initPropertyFromJson('{"empty": null}')] → E0 | E0
        `,
        steps: raw`
          env.getPropertyToJson('') → {"given":1.0,"count":4,"ratio":2.0,"word":"hi","on":true,"wide":4294967301,"deep":{"list":[7]}}
          Promise.all(['count', 'ratio', 'wide', 'word', 'no'].map((path) => env.getPropertyNumber(path))) → 4 | 2 | 4294967301 | 0 | undefined | E100000
          Promise.all([env.getPropertyString('count'), env.getPropertyString('no'), env.getPropertyToJson('no'), env.isPropertyExist('no.count')]) → undefined | E4 | undefined | E100000 | undefined | E100000 | true
          [await env.setPropertyNumber('n', 3), await env.getPropertyToJson('n'), await env.setPropertyFromJson('j', '{')] → undefined | 3.0 | E2
          env.initPropertyFromJson('{}') → E1
          d = data('x', '{"int": 2, "float": 2.0, "word": "w", "2": 9007199254740993, "1": 1e21}')
          ['float', 'int', 'word', 'no', 'no.float'].map((path) => d.getPropertyNumber(path)) → 2 | 0 | E1 | 0 | E1 | 0 | E100000 | 2
          [d.getPropertyString('int'), d.getPropertyBool('int'), d.getPropertyBuf('word'), d.getPropertyBuf('no'), d.getPropertyToJson('a[')] → '' | E0 | false | E1 | Buffer() | E0 | Buffer() | E100000 | '' | E100000
          [d.setPropertyNumber('whole', 3), d.setPropertyString('cut', 'a\0b'), text(d)] → undefined | undefined | {"int":2,"float":2.0,"word":"w","2":9007199254740993,"1":1e21,"whole":3.0,"cut":"a"}
          JSON.stringify(data('x', '{"a": [1, {}], "b": []}').getPropertyToJson('')[0].replaceAll(' ', '_')) → "{\n____\"a\":_[\n________1,\n________{}\n____],\n____\"b\":_[]\n}"
          ['', '{,}', '1e999', JSON.stringify('\ud83d')].map((bad) => d.setPropertyFromJson('j', bad)) → E0 | E2 | E2 | E2
          [d.setPropertyString('ten.name', 'renamed'), d.setPropertyNumber('ten.name', 1), d.getName(), d.getPropertyString('ten.name')] → undefined | E0 | renamed | '' | E0
          [d.setPropertyBuf('bytes', new Uint8Array([1, 2]).buffer), d.getPropertyBuf('bytes'), d.getPropertyToJson('bytes')] → undefined | Buffer(1,2) | null
          [d.setPropertyNumber('far', Infinity), d.getPropertyNumber('far')] → undefined | Infinity
          [CmdResult.Create(0, cmd()).getName(), d.getSource().extensionName, d.getSource().appUri] → ten:result | undefined | undefined
          [d.setDests([{ extensionName: 'b' }]), d.setDests([{ appUri: '', extensionName: '' }]), d.setDests([{ appUri: '' }])] → E3 | E3 | undefined
          f = audio('x', undefined, 'b')
          [f.setSampleRate(8000.9), f.getSampleRate(), f.setTimestamp(2 ** 40 + 0.5), f.getTimestamp(), f.getPropertyToJson('ten.sample_rate')] → undefined | 8000 | undefined | 1099511627776 | 8000
          view = (f.allocBuf(2), f.lockBuf())
          [new Uint8Array(view).set([3, 4]), view, f.getBuf(), data().getBuf()] → undefined | ArrayBuffer(3,4) | Buffer(3,4) | Buffer()
          [await env.sendAudioFrame(f), await env.sendAudioFrame(f, WAIT), f.unlockBuf(view), await env.sendAudioFrame(f, WAIT)] → undefined | E1 | undefined | undefined
          there('b', '[heard.length, heard[0].getBuf(), heard[0].getSource().appUri, heard[0].getSource().graphId.length]') → 1 | Buffer(3,4) | '' | 36
          d = data('again', { n: 1 }, 'b')
          [await env.sendData(d, WAIT), await there('b', 'heard.length'), d.getName(), text(d)] → undefined | 2 | again | {"n":1}
          [await env.sendData(d, WAIT), await there('b', 'heard.length')] → E7 | 2
          c = cmd('typed', undefined, 'strict')
          [c.setPropertyNumber('count', 2), await ask(c), await ask(cmd('typed', { count: 2, double: 2 }, 'strict'))] → undefined | ERROR {"detail"} from strict | OK {"by":"strict"} from strict
          ask(cmd('x', { code: 'reply({ n: 1 }, 0, false).then(() => reply({ n: 2 }))' }, 'b')) → OK partial {"n":1} from b
          [await ask(cmd('unwired')), await ask(cmd('x', undefined, 'nobody')), await env.sendData(data(), WAIT)] → undefined | E7 | ERROR {"detail"} from nobody | E7
          env.returnResult(CmdResult.Create(0, cmd()), WAIT)
        `,
      },
      b: { language: 'node' },
      strict: { api: STRICT },
    },
  },
};

const node = (steps: string): Probe => ({ language: 'node', steps });

/** TEN ends the app at each of these nodes' one step, or before it. The embedded runner fails the node. */
export const ENDINGS: Record<string, Probe> = {
  unset_variable: { property: { key: '${env:PROBE_NEVER_SET}' }, steps: '1' },
  other_scope: { property: { key: '${vault:KEY}' }, steps: '1' },
  float_for_integer: { api: { property: fields({ rate: 'int32' }) }, property: '{"rate": 8000.0}', steps: '1' },
  list_as_properties: { steps: 'data(fields="[]")' },
  nan_as_json: { steps: 'd = data(); d.set_property_float("n", float("nan")); text(d)' },
  gap_as_json: { steps: 'd = data(); d.set_property_int("list[1]", 1); text(d)' },
  uint64_as_json: { steps: `text(data(fields='{"n": 9223372036854775808}'))` },
  sent_twice: { steps: 'd = data(); await env.send_data(d); await env.send_data(d)' },
  format_after_send: { steps: 'f = audio(); await env.send_audio_frame(f); f.get_sample_rate()' },
  clone_after_send: { steps: 'd = data(); await env.send_data(d); d.clone()' },
  empty_picture: { steps: 'video().get_buf()' },
  all_settings_at_once: { steps: 'await env.set_property_from_json("", "{}")' },
  sync_misfit_setting: {
    language: 'sync python',
    api: { property: fields({ n: 'int8' }) },
    steps: 'env.set_property_int("n", 300)',
  },
  unknown_graph: {
    steps: 's = StartGraphCmd.create(); s.set_dests([Loc("")]); s.set_predefined_graph_name("unknown"); await ask(s)',
  },
  result_after_send: {
    steps: 'c = cmd(); await ask(c); await env.return_result(CmdResult.create(StatusCode.OK, c), WAIT)',
  },
  number_as_name: { steps: 'data().set_property_int("ten.name", 1)' },
  clone_of_new_result: { steps: 'await env.return_result(CmdResult.create(StatusCode.OK, cmd()).clone(), WAIT)' },
  node_all_settings_at_once: node(`env.setPropertyFromJson('', '{}')`),
  node_list_as_properties: node(`data('x', '[]')`),
  node_number_for_string: node(`data().setPropertyString('s', 5)`),
  node_object_in_log: node('env.logInfo({})'),
  node_view_for_buffer: node(`data().setPropertyBuf('b', Buffer.from('b'))`),
  node_lock_of_nothing: node('audio().lockBuf()'),
};
