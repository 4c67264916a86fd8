from __future__ import annotations

import contextlib
import json
import time
from typing import Any

from .._host.node import Node
from .._host.wire import Header
from .._json import to_json
from .._properties import merge
from .graph import resolve_placeholders
from .schema import Api, MisfitError, fit


class Member:
    """One node of a test's graph: its stages, and the messages that wait for it."""

    def __init__(self, name: str, node: Node, api: Api, settings: tuple[Any, Any] | None) -> None:
        """`settings` holds the addon's defaults and the node's own property. The tester has none."""
        self.name = name
        self.node = node
        self.api = api
        self.is_tester = settings is None
        self.begun = "create"
        self.finished: set[str] = set()
        self._settings: tuple[Any, Any] = settings or ({}, {})
        self._held: list[tuple[Header, bytes]] = []

    def deliver(self, header: Header, body: bytes) -> None:
        if "init" in self.finished:
            self.node.receive(header, body)
        else:
            self._held.append((header, body))

    def on_done(self, header: Header) -> None:
        stage = header["stage"]
        if stage != self.begun or stage in self.finished:
            return
        self.finished.add(stage)
        if stage == "create":
            self.begin("init" if self.is_tester else "configure")
        elif stage == "configure":
            self.begin("init", {"property": self._property(header.get("property"))})
        elif stage == "init":
            for frame in self._held:
                self.node.receive(*frame)
            self._held.clear()
            self.begin("start")
        elif stage == "stop":
            self.begin("deinit")

    def begin(self, stage: str, extra: Header | None = None) -> None:
        self.begun = stage
        self.node.receive({"op": "stage", "stage": stage, **(extra or {})}, b"")

    def log(self, level: str, text: str) -> None:
        if level != "debug":
            with contextlib.suppress(ValueError, OSError):  # pytest has closed the stream that it captured.
                print(f"{time.strftime('%H:%M:%S')} {level[0].upper()} [{self.name}] {text}")

    def _property(self, configured: str | None) -> str:
        defaults, own = self._settings
        value = resolve_placeholders(merge(json.loads(configured) if configured else defaults, own))
        try:
            return to_json(fit(value, self.api.property))
        except MisfitError as misfit:
            raise ValueError(f"Invalid property of {self.name}: {misfit}.") from None
