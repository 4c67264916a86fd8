import itertools
import json

import pytest

from ten_runtime import Addon, AsyncExtensionTester, register_addon_as_extension

numbers = itertools.count()


@pytest.fixture
def addon(tmp_path):
    """Registers an extension class as an addon with the given api and defaults, and gives its name."""

    def register(extension, api=None, defaults=None):
        name = f"addon_{next(numbers)}"
        folder = tmp_path / name
        folder.mkdir()
        (folder / "manifest.json").write_text(json.dumps({"name": name, "api": api or {}}))
        (folder / "property.json").write_text(json.dumps(defaults or {}))

        @register_addon_as_extension(name, str(folder / "addon.py"))
        class Registered(Addon):
            def on_create_instance(self, ten_env, name, context):
                ten_env.on_create_instance_done(extension(name), context)

        return name

    return register


@pytest.fixture
def drive():
    """Runs a coroutine as a tester's `on_start`, against one addon or a graph, and gives what it returns."""

    def run(target, script, property=None):
        outcome = []

        class Tester(AsyncExtensionTester):
            async def on_start(self, ten_env):
                outcome.append(await script(ten_env))
                ten_env.stop_test()

        tester = Tester()
        if isinstance(target, str):
            tester.set_test_mode_single(target, json.dumps(property or {}))
        else:
            tester.set_test_mode_graph(json.dumps(target))
        assert tester.run() is None
        return outcome[0]

    return run
