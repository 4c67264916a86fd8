import asyncio
import json
import threading

import pytest

from ten_runtime import (
    App,
    AsyncExtension,
    Cmd,
    CmdResult,
    Data,
    Extension,
    ExtensionTester,
    Loc,
    SendOptions,
    StatusCode,
    TenError,
    TenErrorCode,
)

TESTER = {"name": "tester", "addon": "ten:test_extension"}


def command(name="ask", **fields):
    cmd = Cmd.create(name)
    cmd.set_property_from_json(None, json.dumps(fields))
    return cmd


def payload(message):
    return json.loads(message.get_property_to_json()[0])


class Echo(AsyncExtension):
    """Answers with its settings and the command, after as many partial results as are asked for."""

    async def on_cmd(self, ten_env, cmd):
        settings = json.loads((await ten_env.get_property_to_json())[0])
        for left in range(cmd.get_property_int("partials")[0], -1, -1):
            result = CmdResult.create(StatusCode.ERROR if settings.get("fail") else StatusCode.OK, cmd)
            result.set_final(left == 0)
            answer = {"by": self.name, "name": cmd.get_name(), "got": payload(cmd), "settings": settings}
            result.set_property_from_json(None, json.dumps(answer))
            await ten_env.return_result(result)


async def ask(ten_env):
    return (await ten_env.send_cmd(command()))[0]


def test_settings_are_merged_resolved_and_typed(addon, drive, monkeypatch):
    monkeypatch.setenv("SET_EMPTY", "")
    name = addon(
        Echo,
        api={"property": {"properties": {"speed": {"type": "float64"}}}},
        defaults={"params": {"key": "${env:NOT_SET_7}", "list": [1, 2], "a": "${env:SET_EMPTY|x}"}, "speed": 1},
    )
    settings = payload(drive(name, ask, {"params": {"key": "${env:NOT_SET_7||}", "list": [3]}}))["settings"]
    assert json.dumps(settings) == '{"params": {"key": "|", "list": [3], "a": ""}, "speed": 1.0}'
    with pytest.raises(LookupError, match="NOT_SET_7"):
        drive(name, ask)
    with pytest.raises(ValueError, match="speed must be float64, not str"):
        drive(name, ask, {"params": {"key": ""}, "speed": "1"})


def test_a_stream_needs_send_cmd_ex(addon, drive):
    async def stream(ten_env):
        return [(r.is_final(), r.is_completed()) async for r, _ in ten_env.send_cmd_ex(command(partials=2))]

    assert drive(addon(Echo), stream) == [(False, False), (False, False), (True, True)]
    with pytest.raises(AssertionError, match="send_cmd_ex"):
        drive(addon(Echo), lambda ten_env: ten_env.send_cmd(command(partials=1)))


def test_messages_wait_for_init_come_before_start_and_overlap(addon, drive):
    seen = []
    sent = threading.Event()

    class Slow(AsyncExtension):
        async def on_init(self, ten_env):
            self.released = asyncio.Event()
            await asyncio.to_thread(sent.wait)
            seen.append("init")

        async def on_start(self, ten_env):
            seen.append("start")

        async def on_data(self, ten_env, data):
            seen.append(data.get_source().extension_name)

        async def on_cmd(self, ten_env, cmd):
            if cmd.get_name() == "release":
                self.released.set()
            await self.released.wait()
            await ten_env.return_result(CmdResult.create(StatusCode.OK, cmd))

        async def on_deinit(self, ten_env):
            seen.append("deinit")

    async def script(ten_env):
        await ten_env.send_data(Data.create("early"))
        sent.set()
        await asyncio.gather(ten_env.send_cmd(command("hold")), ten_env.send_cmd(command("release")))

    drive(addon(Slow), script)
    assert seen == ["init", "ten:test_extension", "start", "deinit"]


def test_schemas_refuse_messages_and_settings(addon, drive):
    class Setter(Echo):
        async def on_cmd(self, ten_env, cmd):
            wrong, right = await asyncio.gather(ten_env.set_property_int("n", 300), ten_env.set_property_int("m", 1))
            assert (bool(wrong), right) == (True, None)
            await super().on_cmd(ten_env, cmd)

    block = {"properties": {"n": {"type": "uint8"}}}
    name = addon(Setter, api={"property": block, "cmd_in": [{"name": "ask", "property": block | {"required": ["n"]}}]})
    refused = drive(name, ask)
    assert (refused.get_status_code(), payload(refused)) == (StatusCode.ERROR, {"detail": "n must be given"})
    assert payload(drive(name, lambda ten_env: ten_env.send_cmd(command(n=1)))[0])["settings"] == {"m": 1}


def graph(nodes, *connections):
    return {"nodes": [TESTER, *nodes], "connections": list(connections)}


def route(sender, *receivers, **extra):
    return {"extension": sender, "cmd": [{"name": "ask", "dest": [{"extension": name, **extra} for name in receivers]}]}


@pytest.mark.parametrize(("first_fails", "answered_by"), [(False, "b"), (True, "a")])
def test_several_destinations_give_the_first_failure_or_the_last_listed(addon, drive, first_fails, answered_by):
    name = addon(Echo)
    nodes = [{"name": "a", "addon": name, "property": {"fail": first_fails}}, {"name": "b", "addon": name}]
    assert payload(drive(graph(nodes, route("tester", "a", "b")), ask))["by"] == answered_by


def test_a_sync_extension_passes_a_command_on_and_a_conversion_applies(addon, drive):
    class Relay(Extension):
        def on_cmd(self, ten_env, cmd):
            assert ten_env.set_property_string("last", cmd.get_name()) is None
            ten_env.send_cmd(cmd)
            with pytest.raises(ValueError, match="has been sent"):
                cmd.get_name()

    rules = [
        {"path": "ten.name", "conversion_mode": "fixed_value", "value": "renamed"},
        {"path": "b.c", "conversion_mode": "from_original", "original_path": "a"},
    ]
    nodes = [{"name": "relay", "addon": addon(Relay)}, {"name": "echo", "addon": addon(Echo)}]
    wired = graph(nodes, route("tester", "relay"), route("relay", "echo", msg_conversion={"rules": rules}))
    answer = payload(drive(wired, lambda ten_env: ten_env.send_cmd(command(a=1, dropped=2)))[0])
    assert (answer["name"], answer["got"]) == ("renamed", {"b": {"c": 1}})


def test_sends_that_go_nowhere(drive):
    async def script(ten_env):
        addressed = command()
        addressed.set_dests([Loc("", "", "absent")])
        locked = Data.create("d")
        locked.alloc_buf(1)
        locked.lock_buf()
        waiting = SendOptions(wait_for_result=True)
        return [
            (await ten_env.send_cmd(command()))[1].error_code(),
            payload((await ten_env.send_cmd(addressed))[0]),
            await ten_env.send_data(Data.create("d")),
            (await ten_env.send_data(Data.create("d"), waiting)).error_code(),
            (await ten_env.send_data(locked, waiting)).error_code(),
        ]

    assert drive(graph([]), script) == [7, {"detail": "Failed to find destination."}, None, 7, 1]


def test_run_gives_the_first_error_and_a_closed_env_refuses(addon):
    class Tester(ExtensionTester):
        def on_start(self, ten_env):
            self.env = ten_env
            ten_env.send_cmd(command(), self.on_answer)

        def on_answer(self, ten_env, result, error):
            for text in (payload(result)["name"], "second"):
                ten_env.stop_test(TenError.create(TenErrorCode.ErrorCodeGeneric, text))

    tester = Tester()
    tester.set_test_mode_single(addon(Echo))
    assert tester.run().error_message() == "ask"
    assert tester.env.send_data(Data.create("late")).error_code() == TenErrorCode.ErrorCodeTenIsClosed


def test_a_test_that_never_stops_times_out(addon):
    tester = ExtensionTester()
    tester.set_test_mode_single(addon(Echo))
    tester.set_timeout(1000)
    assert tester.run().error_code() == TenErrorCode.ErrorCodeTimeout


def test_an_uncaught_exception_fails_only_its_test(addon, drive):
    class Broken(AsyncExtension):
        async def on_cmd(self, ten_env, cmd):
            raise KeyError("voice")

    with pytest.raises(KeyError, match="voice"):
        drive(addon(Broken), ask)


def test_an_app_runs_until_it_is_closed():
    started = threading.Event()

    class Dummy(App):
        def on_init(self, ten_env):
            ten_env.on_init_done()
            started.set()

    app = Dummy()
    thread = threading.Thread(target=app.run, args=(False,))
    thread.start()
    started.wait()
    assert thread.is_alive()
    app.close()
    thread.join()
