"""The Python addon of every case. It runs the steps in its script.json, and writes down what each one gives."""

import ast
import asyncio
import inspect
import json
import re
from pathlib import Path

import ten_runtime as ten

FOLDER = Path(__file__).parent
SCRIPT = json.loads((FOLDER / "script.json").read_text())
WAIT = ten.SendOptions(wait_for_result=True)


def show(value):
    if hasattr(value, "error_code"):
        return f"E{value.error_code()}"
    if isinstance(value, ten.CmdResult):
        state = "" if value.is_completed() else " open" if value.is_final() else " partial"
        fields = re.sub(r'"detail":".*"', '"detail"', text(value))
        return f"{value.get_status_code().name}{state} {fields} from {value.get_source().extension_name}"
    if isinstance(value, tuple) and len(value) == 2 and value[1] is None:
        return show(value[0])
    if isinstance(value, tuple | list):
        return " | ".join(map(show, value))
    return tight(value) if isinstance(value, str) and value else repr(value)


def tight(json_text):
    return re.sub(r'\n *|(?<=":) ', "", json_text)


def text(message):
    return tight(message.get_property_to_json("")[0])


def maker(kind):
    def make(name="x", fields=None, to=None, graph=""):
        message = kind.create(name)
        if fields is not None:
            message.set_property_from_json("", fields if isinstance(fields, str) else json.dumps(fields))
        if to is not None:
            message.set_dests([ten.Loc("", graph, node or None) for node in to.split(",")])
        return message

    return make


cmd, data, audio, video = map(maker, (ten.Cmd, ten.Data, ten.AudioFrame, ten.VideoFrame))


def compiled(code):
    """Gives the statements, of which the last has a value if it is an expression."""
    *rest, last = ast.parse(code).body
    flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    head = compile(ast.Module(rest, []), "step", "exec", flags)
    if isinstance(last, ast.Expr):
        return head, compile(ast.Expression(last.value), "step", "eval", flags)
    return head, compile(ast.Module([last], []), "step", "exec", flags)


def note(seen):
    with open(SCRIPT["notes"], "a") as notes:
        notes.write(json.dumps(seen) + "\n")


def scope_for(env, **more):
    return {**vars(ten), **globals(), "env": env, **more}


class Probe(ten.AsyncExtension):
    def __init__(self, name):
        super().__init__(name)
        self.me, self.heard, self.scope = name, [], None

    async def run(self, code, scope):
        try:
            for part in compiled(code):
                value = eval(part, scope)
                value = await value if inspect.iscoroutine(value) else value
            return show(value)
        except Exception as error:
            return f"raises {type(error).__name__}"

    async def on_configure(self, env):
        async def stream(command):
            return [each async for each in env.send_cmd_ex(command)]

        async def there(node, code, graph=""):
            result, _ = await env.send_cmd(cmd("evaluate", {"code": code}, node, graph))
            return result.get_property_string("seen")[0]

        async def start(graph):
            command = ten.StartGraphCmd.create()
            command.set_dests([ten.Loc("")])
            command.set_graph_from_json(json.dumps(graph))
            result, _ = await env.send_cmd(command)
            return result.get_property_string("graph_id")[0] or result

        self.scope = scope_for(env, me=self.me, heard=self.heard, ask=env.send_cmd, stream=stream)
        self.scope |= {"there": there, "start": start, "turns": asyncio.Queue()}
        for code in SCRIPT["configure"] if self.me == SCRIPT["name"] else []:
            note(await self.run(code, self.scope))

    async def on_start(self, env):
        for code in SCRIPT["steps"] if self.me == SCRIPT["name"] else []:
            note(await self.run(code, self.scope))

    async def on_cmd(self, env, command):
        async def reply(fields=None, status=0, final=True):
            result = ten.CmdResult.create(ten.StatusCode(status), command)
            result.set_property_from_json("", json.dumps(fields or {}))
            result.set_final(final)
            return await env.return_result(result, WAIT)

        code, _ = command.get_property_string("code")
        if command.get_name() == "evaluate":
            await reply({"seen": await self.run(code, self.scope)})
        elif code:
            self.scope["handled"] = asyncio.ensure_future(self.run(code, self.scope | {"it": command, "reply": reply}))
        else:
            self.heard.append(command)
            await reply({"by": self.me})

    async def on_data(self, env, message):
        self.heard.append(message)

    on_audio_frame = on_video_frame = on_data


class SyncProbe(ten.Extension):
    def perform(self, steps, env):
        scope = scope_for(env)
        for code in steps:
            try:
                note(show([eval(part, scope) for part in compiled(code)][-1]))
            except Exception as error:
                note(f"raises {type(error).__name__}")

    def on_configure(self, env):
        self.perform(SCRIPT["configure"], env)
        env.on_configure_done()

    def on_start(self, env):
        self.perform(SCRIPT["steps"], env)
        env.on_start_done()


@ten.register_addon_as_extension(FOLDER.name)
class ProbeAddon(ten.Addon):
    def on_create_instance(self, env, name, context):
        env.on_create_instance_done((SyncProbe if SCRIPT.get("sync") else Probe)(name), context)
