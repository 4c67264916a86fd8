"""Routes the messages and results of a test's graph. The caller holds the test's lock."""

from __future__ import annotations

import itertools
import json
from dataclasses import dataclass, field
from typing import Any

from .._host.wire import Header, decode_message, decode_result, encode
from .._json import to_json
from ..error import TenErrorCode
from ..msg import Msg
from .graph import Graph, convert
from .member import Member
from .schema import MisfitError, Schema, fit

Frame = tuple[Header, bytes]


@dataclass
class _Command:
    sender: Member
    id: int
    name: str
    stream: bool
    # By ref, in the order of the destinations. None until that destination's final result.
    finals: dict[int, Frame | None] = field(default_factory=dict)


@dataclass
class _Leg:
    """A command on its way to one of its destinations."""

    command: _Command
    receiver: str
    result_conversion: dict[str, Any] | None
    result_schema: Schema | None = None


def _check(message: Msg, schema: Schema | None) -> None:
    if schema:
        message._properties.set(None, fit(message._properties.root, schema))


class Router:
    def __init__(self, graph: Graph, members: dict[str, Member]) -> None:
        self._graph = graph
        self._members = members
        self._refs = itertools.count(1)
        self._legs: dict[int, _Leg] = {}

    def take(self, sender: Member, header: Header, body: bytes) -> None:
        """Takes a `send`, a `return` or a `set-property`."""
        error, adjusted = None, None
        try:
            if header["op"] == "set-property":
                adjusted = to_json(fit(json.loads(header["property"]), sender.api.property | {"required": []}))
            elif header["op"] == "return":
                self._return(header["ref"], header["result"], body)
            elif not self._send(sender, header, body):
                error = TenErrorCode.ErrorCodeMsgNotConnected, f"{header['message']['name']} is not connected."
            elif header["message"]["kind"] == "cmd":
                return
        except MisfitError as misfit:
            error = TenErrorCode.ErrorCodeGeneric, f"It does not fit the schema: {misfit}."
            sender.log("warn", f"{header.get('message', {}).get('name', header['op'])} was refused. {error[1]}")
        if "id" in header:
            wire_error = error and {"code": error[0], "message": error[1]}
            sender.node.receive({"op": "ack", "id": header["id"], "error": wire_error, "property": adjusted}, b"")

    def _send(self, sender: Member, header: Header, body: bytes) -> bool:
        wire = header["message"]
        kind, name = wire["kind"], wire["name"]
        message = decode_message(wire, body, "")
        _check(message, sender.api.message(kind, "out", name))
        receivers = self._graph.receivers(sender.name, wire)
        command = _Command(sender, header.get("id", 0), name, header.get("stream", False))
        command.finals = {next(self._refs): None for _ in receivers}
        for ref, receiver in zip(list(command.finals), receivers, strict=True):
            conversion = self._graph.conversion(sender.name, wire, receiver)
            if kind == "cmd":
                self._legs[ref] = _Leg(command, receiver, conversion and conversion.get("result"))
            if failure := self._deliver(sender, message.clone(), receiver, conversion, ref):
                self._return(ref, {"status": "error", "final": True, "json": to_json({"detail": failure})}, b"")
        return bool(receivers)

    def _deliver(
        self, sender: Member, message: Msg, name: str, conversion: dict[str, Any] | None, ref: int
    ) -> str | None:
        receiver = self._members.get(name)
        if receiver is None or receiver.begun == "deinit":
            return "Failed to find destination."
        try:
            if conversion and "rules" in conversion:
                convert(message, conversion)
            _check(message, receiver.api.message(message._kind, "in", message._name))
        except MisfitError as misfit:
            receiver.log("warn", f"{message._name} from {sender.name} was dropped: {misfit}.")
            return str(misfit)
        if ref in self._legs:
            self._legs[ref].result_schema = receiver.api.message("cmd", "in", message._name, result=True)
        wire, body = encode(message)
        receiver.deliver({"op": "message", "message": wire | {"source": sender.name}, "ref": ref}, body)
        return None

    def _return(self, ref: int, wire: Header, body: bytes) -> None:
        if not (leg := self._legs.get(ref)):
            return
        command = leg.command
        result = decode_result(wire, body, "")
        if wire["status"] == "ok":
            _check(result, leg.result_schema)
            try:
                if leg.result_conversion:
                    convert(result, leg.result_conversion | {"keep_original": True})
                _check(result, command.sender.api.message("cmd", "out", command.name, result=True))
            except MisfitError:
                result = decode_result(wire | {"status": "error"}, body, "")
        wire, body = encode(result)
        frame = wire | {"source": leg.receiver}, body
        if wire["final"]:
            del self._legs[ref]
            command.finals[ref] = frame
        completed = all(command.finals.values())
        if not command.stream and len(command.finals) > 1:
            # One answer stands for all: the first failure, or else that of the last destination.
            if wire["status"] == "ok" and not completed:
                return
            if wire["status"] == "ok":
                frame = list(command.finals.values())[-1] or frame
            completed = True
        command.sender.node.receive(
            {"op": "result", "id": command.id, "result": frame[0], "completed": completed}, frame[1]
        )
