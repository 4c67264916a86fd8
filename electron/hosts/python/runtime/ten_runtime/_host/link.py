from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

from .._abort import abort
from .._json import NonJson, load, parse_json, to_json
from .._properties import Properties, leaves, merge
from ..cmd import Cmd
from ..cmd_result import CmdResult
from ..error import NO_CODE, TenError, TenErrorCode, failure
from ..msg import Msg
from .wire import Emit, Header, decode_result, encode

# Both are called on the thread that reads from the runner, so they must not block.
OnResult = Callable[[CmdResult | None, TenError | None], None]
OnAck = Callable[[TenError | None], None]
OnAnswer = Callable[[Header, bytes], None]


_CLOSED = "The extension has been closed."


def _closed() -> TenError:
    return failure(TenErrorCode.ErrorCodeTenIsClosed, _CLOSED)


def _error_in(ack: Header) -> TenError | None:
    error = ack.get("error")
    return failure(error["code"], error["message"]) if error else None


class Link:
    """One node's side of the conversation with the runner. Any thread may call it."""

    def __init__(self, emit: Emit, graph_id: str = "") -> None:
        self.emit = emit
        self.graph_id = graph_id
        self.properties = Properties()
        self.closed = False
        self._configuring = True
        self._configured: str | None = None
        self._ids = itertools.count(1)
        self._waiting: dict[int, OnAnswer] = {}

    def take_settings(self, text: str) -> None:
        """What the extension set while it was configured lies under them."""
        early = self.properties.root
        self.properties = Properties(to_json(merge(early, load(text))) if early else text)

    def done(self, stage: str) -> None:
        if self.closed:
            return
        header: Header = {"op": "done", "stage": stage}
        if stage == "configure":
            self._configuring = False
            if self._configured is not None:
                header["property"] = self._configured
        if stage == "deinit":
            self.close()
        self.emit(header, b"")

    def close(self) -> None:
        self.closed = True
        waiting, self._waiting = self._waiting, {}
        for on_answer in waiting.values():
            on_answer({"op": "ack", "error": {"code": TenErrorCode.ErrorCodeTenIsClosed, "message": _CLOSED}}, b"")

    def log(self, level: str, text: str, category: str | None) -> TenError | None:
        if self.closed:
            return _closed()
        self.emit({"op": "log", "level": level, "text": text, **({"category": category} if category else {})}, b"")
        return None

    def send_cmd(self, cmd: Cmd, on_result: OnResult, stream: bool) -> TenError | None:
        if refusal := self._refusal(cmd, Cmd):
            return refusal

        def answered(header: Header, body: bytes) -> None:
            if header["op"] == "ack":
                return on_result(None, _error_in(header))
            result = decode_result(header["result"], body, self.graph_id)
            result._completed = header["completed"]
            # The result of a command that was passed on, or of its clone, may be returned as it is.
            result._ref = cmd._parent_ref if cmd._ref is None else cmd._ref
            return on_result(result, None)

        wire, body = encode(cmd)
        self.emit({"op": "send", "message": wire, "id": self._expect(answered), "stream": stream}, body)
        return None

    def send(self, message: Msg, kind: type[Msg], on_ack: OnAck | None) -> TenError | None:
        """For data, frames and results. As in TEN, only `on_ack` learns that one did not get on its way."""
        if refusal := self._refusal(message, kind):
            return refusal
        if isinstance(message, CmdResult) and message._is_clone:
            abort("A clone of a result was returned, which TEN cannot match with its command.")
        wire, body = encode(message)
        if message._locks:
            problem = f"{message._name} was not sent, as its buffer is still locked."
            self.log("warn", problem, None)
            return on_ack(failure(TenErrorCode.ErrorCodeGeneric, problem)) if on_ack else None
        if kind is not CmdResult:
            header: Header = {"op": "send", "message": wire}
        elif message._ref is None:
            return on_ack(None) if on_ack else None
        else:
            header = {"op": "return", "ref": message._ref, "result": wire}
        if on_ack:
            header["id"] = self._expect(lambda ack, _: on_ack(_error_in(ack)))
        self.emit(header, body)
        return None

    def set_property(self, path: str, value: Any, on_ack: OnAck) -> TenError | None:
        if self.closed:
            return _closed()
        if not path:
            abort("A setting was changed with an empty path.")

        def checked(ack: Header, _body: bytes) -> None:
            error = _error_in(ack)
            if not error:
                self.properties.set(path, load(ack["property"])[path] if ack.get("property") else value)
            on_ack(error)

        # TEN has no schema until the extension is configured.
        if self._configuring or isinstance(value, NonJson):
            checked({}, b"")
        else:
            self.emit({"op": "set-property", "id": self._expect(checked), "property": to_json({path: value})}, b"")
        return None

    def init_property(self, json_str: str) -> TenError | None:
        """The last text that is given takes the place of the addon's property.json, once configuring is done."""
        value = parse_json(json_str)
        if self.closed:
            return _closed()
        if not self._configuring:
            return failure(TenErrorCode.ErrorCodeGeneric, "Settings can be initialised only in on_configure.")
        if not isinstance(value, dict) or any(leaf is None for _, leaf in leaves(value)):
            return failure(NO_CODE, "Settings must be a JSON object with no null in it.")
        self._configured = to_json(value)
        return None

    def answer(self, header: Header, body: bytes) -> None:
        """Takes a `result` or an `ack`."""
        last = header.get("completed", True)
        if on_answer := self._waiting.pop(header["id"], None) if last else self._waiting.get(header["id"]):
            on_answer(header, body)

    def _expect(self, on_answer: OnAnswer) -> int:
        number = next(self._ids)
        self._waiting[number] = on_answer
        return number

    def _refusal(self, message: Msg, kind: type[Msg]) -> TenError | None:
        if not isinstance(message, kind):
            raise TypeError(f"Expected a {kind.__name__}, not {type(message).__name__}.")
        if self.closed:
            return _closed()
        message._require_unsent()
        return None
