from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from .._host.env import Env
from .._host.link import Link
from .._host.loader import create_extension
from .._host.node import Node
from .._host.wire import Header
from ..error import TenError, TenErrorCode
from .graph import TESTER, Graph
from .imports import load_addon, read_json
from .member import Member
from .router import Router
from .schema import Api

Create = Callable[[Node], tuple[object, Env]]

# A test may end on something that the extension sent while it was still starting.
_START_GRACE_SECONDS = 1
# In TEN the request to stop crosses several threads, and tests count on what arrives meanwhile.
_SETTLE_SECONDS = 0.1
_STOP_SECONDS = 30
_THREAD_SECONDS = 5


class TestRun:
    """One `run()` of a tester. Each node has a thread, and the caller's thread waits for the end."""

    def __init__(self, graph: Graph, addon_folders: Sequence[Path]) -> None:
        self._graph = graph
        self._addon_folders = addon_folders
        self._members: dict[str, Member] = {}
        self._router = Router(graph, self._members)
        self._changed = threading.Condition(threading.RLock())
        self._stopping = False
        self._error: TenError | None = None
        self._crash: BaseException | None = None
        self._crashed: set[str] = set()

    def stop(self, error: TenError | None) -> None:
        with self._changed:
            self._stopping = True
            self._error = self._error or error
            self._changed.notify_all()

    def run(self, create_tester: Create, timeout_seconds: float | None) -> TenError | None:
        threads = [self._add(written, create_tester) for written in self._graph.nodes]
        for thread in threads:
            thread.start()
        try:
            with self._changed:
                if not self._changed.wait_for(lambda: self._stopping, timeout_seconds):
                    self.stop(TenError.create(TenErrorCode.ErrorCodeTimeout, "The test ran out of time."))
                self._stop_members()
        finally:
            for member in self._members.values():
                member.node.end()
        for thread in threads:
            thread.join(_THREAD_SECONDS)
        # TEN ends the whole process here. Failing the one test lets the rest of the suite run.
        if self._crash:
            raise self._crash
        return self._error

    def _add(self, written: dict[str, Any], create_tester: Create) -> threading.Thread:
        name, addon = written["name"], written["addon"]
        node = Node(Link(partial(self._on_frame, name), "test"), partial(self._on_crash, name))
        if addon == TESTER:
            self._members[name] = Member(name, node, Api(), None)
            create = create_tester
        else:
            folder = load_addon(addon, self._addon_folders).folder
            layers = read_json(folder / "property.json"), written.get("property") or {}
            self._members[name] = Member(name, node, Api(folder), layers)
            create = partial(create_extension, addon, name)
        return threading.Thread(target=node.serve, args=(create,), name=name, daemon=True)

    def _stop_members(self) -> None:
        members = self._members.values()

        def yet_to(stage: str) -> list[Member]:
            return [member for member in members if stage not in member.finished and member.name not in self._crashed]

        self._changed.wait_for(lambda: self._crash, _SETTLE_SECONDS)
        self._changed.wait_for(lambda: all(member.is_tester for member in yet_to("start")), _START_GRACE_SECONDS)
        self._changed.wait_for(lambda: not yet_to("create"), _STOP_SECONDS)
        for member in yet_to("stop"):
            member.begin("stop")
        if not self._changed.wait_for(lambda: not yet_to("deinit"), _STOP_SECONDS):
            stuck = ", ".join(f"on_{member.begun} of {member.name}" for member in yet_to("deinit"))
            self._crash = self._crash or TimeoutError(f"The test cannot end: {stuck} never finished.")

    def _on_frame(self, name: str, header: Header, body: bytes) -> None:
        member = self._members[name]
        if header["op"] == "log":
            member.log(header["level"], header["text"])
            return
        with self._changed:
            if header["op"] != "done":
                self._router.take(member, header, body)
                return
            try:
                member.on_done(header)
            except (LookupError, ValueError) as error:
                self._on_crash(name, error)
            self._changed.notify_all()

    def _on_crash(self, name: str, error: BaseException) -> None:
        with self._changed:
            self._crash = self._crash or error
            self._crashed.add(name)
            self.stop(None)
