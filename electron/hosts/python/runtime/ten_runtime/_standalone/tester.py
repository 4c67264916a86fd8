from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

from ..error import TenError
from .graph import Graph, read_graph, single_graph
from .run import TestRun

StopTest = Callable[[TenError | None], None]


class Tester:
    """What both testers share. It has no `__init__`, since subclasses need not call one."""

    _env_class: ClassVar[Any]
    __graph: Graph | None = None
    __addon_folders: tuple[Path, ...] = ()
    __timeout_microseconds = 180_000_000

    def add_addon_base_dir(self, base_dir: str) -> None:
        self.__addon_folders += (Path(base_dir).resolve(),)

    def set_test_mode_single(self, addon_name: str, property_json_str: str | None = None) -> None:
        self.__graph = single_graph(addon_name, json.loads(property_json_str or "{}"))

    def set_test_mode_graph(self, graph_json: str) -> None:
        self.__graph = read_graph(json.loads(graph_json))

    def set_timeout(self, timeout_us: int) -> None:
        """0 waits for ever."""
        self.__timeout_microseconds = timeout_us

    def run(self) -> TenError | None:
        """Blocks until `stop_test`, and raises what a hook of the tester or of an extension left uncaught."""
        if self.__graph is None:
            raise ValueError("Call set_test_mode_single() or set_test_mode_graph() before run().")
        run = TestRun(self.__graph, (*self.__addon_folders, Path.cwd()))
        return run.run(lambda node: (self, self._env_class(node, run.stop)), self.__timeout_microseconds / 1e6 or None)
