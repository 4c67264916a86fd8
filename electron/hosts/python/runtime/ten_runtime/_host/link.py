from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

from .._properties import Properties, merge, parse_json, to_json
from ..cmd import Cmd
from ..cmd_result import CmdResult
from ..error import TenError, TenErrorCode
from ..msg import Msg
from .wire import Emit, Header, decode_result, encode

# Both are called on the thread that reads from the runner, so they must not block.
OnResult = Callable[[CmdResult | None, TenError | None], None]
OnAck = Callable[[TenError | None], None]


def _closed() -> TenError:
    return TenError.create(TenErrorCode.ErrorCodeTenIsClosed, "The extension has been closed.")


class Link:
    """One node's side of the conversation with the runner. Any thread may call it."""

    def __init__(self, emit: Emit, graph_id: str = "") -> None:
        self.emit = emit
        self.graph_id = graph_id
        self.properties = Properties()
        self.closed = False
        self._configured: Any = None
        self._ids = itertools.count(1)
        self._waiting: dict[int, OnResult] = {}

    def done(self, stage: str) -> None:
        if self.closed:
            return
        header: Header = {"op": "done", "stage": stage}
        if stage == "configure" and self._configured is not None:
            header["property"] = to_json(self._configured)
        if stage == "deinit":
            self.close()
        self.emit(header, b"")

    def close(self) -> None:
        self.closed = True
        waiting, self._waiting = self._waiting, {}
        for on_result in waiting.values():
            on_result(None, _closed())

    def log(self, level: str, text: str, category: str | None) -> TenError | None:
        if self.closed:
            return _closed()
        self.emit({"op": "log", "level": level, "text": text, **({"category": category} if category else {})}, b"")
        return None

    def send_cmd(self, cmd: Cmd, on_result: OnResult, stream: bool) -> TenError | None:
        if refusal := self._refusal(cmd, Cmd):
            return refusal
        upstream = cmd._ref

        def answered(result: CmdResult | None, error: TenError | None) -> None:
            # The result of a command that was passed on may be returned as it is.
            if result:
                result._ref = upstream
            on_result(result, error)

        wire, body = encode(cmd)
        self.emit({"op": "send", "message": wire, "id": self._expect(answered), "stream": stream}, body)
        return None

    def send(self, message: Msg, kind: type[Msg], on_ack: OnAck | None) -> TenError | None:
        """For data, frames and results. `on_ack` is not called when an error is returned."""
        if refusal := self._refusal(message, kind):
            return refusal
        wire, body = encode(message)
        if kind is not CmdResult:
            header: Header = {"op": "send", "message": wire}
        elif message._ref is None:
            return TenError.create(TenErrorCode.ErrorCodeGeneric, "The result answers no command that was received.")
        else:
            header = {"op": "return", "ref": message._ref, "result": wire}
        if on_ack:
            header["id"] = self._expect(lambda _, error: on_ack(error))
        self.emit(header, body)
        return None

    def set_property(self, path: str, value: Any, on_ack: OnAck) -> TenError | None:
        proposed = self.properties.copy()
        if refusal := _closed() if self.closed else proposed.set(path, value):
            return refusal
        # Only this path is kept from the proposal, so that changes which overlap do not undo each other.
        check = self._expect(lambda _, error: on_ack(error or self.properties.set(path, value)))
        self.emit({"op": "set-property", "id": check, "property": proposed.text()}, b"")
        return None

    def init_property(self, json_str: str) -> TenError | None:
        value = parse_json(json_str)
        if error := Properties().set(None, value):
            return error
        self._configured = merge(self._configured, value)
        return self.properties.set(None, merge(self.properties.root, parse_json(json_str)))

    def answer(self, header: Header, body: bytes) -> None:
        """Takes a `result` or an `ack`."""
        last = header.get("completed", True)
        on_result = self._waiting.pop(header["id"], None) if last else self._waiting.get(header["id"])
        if on_result is None:
            return
        if header["op"] == "result":
            result = decode_result(header["result"], body, self.graph_id)
            result._completed = last
            on_result(result, None)
        else:
            error = header.get("error")
            on_result(None, TenError.create(error["code"], error["message"]) if error else None)

    def _expect(self, on_result: OnResult) -> int:
        number = next(self._ids)
        self._waiting[number] = on_result
        return number

    def _refusal(self, message: Msg, kind: type[Msg]) -> TenError | None:
        if not isinstance(message, kind):
            raise ValueError(f"Expected a {kind.__name__}, not {type(message).__name__}.")
        if self.closed:
            return _closed()
        if message._locks:
            return TenError.create(TenErrorCode.ErrorCodeGeneric, f"The buffer of {message._name} is still locked.")
        return None
