"""Messages to and from the runner's frames."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._json import NonJson
from ..audio_frame import AudioFrame
from ..cmd import Cmd
from ..cmd_result import CmdResult
from ..data import Data
from ..msg import Msg
from ..video_frame import VideoFrame

Header = dict[str, Any]
Emit = Callable[[Header, bytes], None]

_CLASSES: dict[str, type[Msg]] = {kind._kind: kind for kind in (Cmd, Data, AudioFrame, VideoFrame)}
_FORMAT_KEYS = {"audio_frame": "audio", "video_frame": "video"}


def encode(message: Msg) -> tuple[Header, bytes]:
    """Uses the message up."""
    properties = message._properties
    wire: Header = {"json": properties.text()}
    if isinstance(message, CmdResult):
        wire |= message._fields
    else:
        wire |= {"kind": message._kind, "name": message._name}
        if message._dests:
            wire["destGraphs"], wire["dests"] = zip(*message._dests, strict=True)
        if message._fields:
            wire[_FORMAT_KEYS[message._kind]] = message._fields.copy()
    body = bytes(message._buffer)
    for path, value in properties.beyond_json():
        if isinstance(value, NonJson):
            wire.setdefault("nonJson", []).append({"path": path, "kind": value.kind})
        else:
            wire.setdefault("bufs", []).append({"path": path, "length": len(value)})
            body += value
    message._tree = None
    return wire, body


def decode_message(wire: Header, body: bytes, graph_id: str) -> Msg:
    message = _CLASSES[wire["kind"]]._make(wire["name"], wire["json"])
    message._fields |= wire.get("audio") or wire.get("video") or {}
    _fill(message, wire, body, graph_id)
    return message


def decode_result(wire: Header, body: bytes, graph_id: str) -> CmdResult:
    result = CmdResult._make("ten:result", wire["json"])
    result._fields = {"status": wire["status"], "final": wire["final"]}
    _fill(result, wire, body, graph_id)
    return result


def _fill(message: Msg, wire: Header, body: bytes, graph_id: str) -> None:
    bufs = wire.get("bufs") or ()
    offset = len(body) - sum(buf["length"] for buf in bufs)
    message._buffer = body[:offset]
    for buf in bufs:
        message._properties.set(buf["path"], body[offset : offset + buf["length"]])
        offset += buf["length"]
    for other in wire.get("nonJson") or ():
        message._properties.set(other["path"], NonJson(other["kind"]))
    if source := wire.get("source"):
        message._source = wire.get("sourceApp"), wire.get("sourceGraph", graph_id), source
