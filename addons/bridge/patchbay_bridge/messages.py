"""Turns TEN's messages into the frames that Patchbay reads, and back."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from ten_runtime import AudioFrame, Cmd, CmdResult, Data, Loc, StatusCode, VideoFrame

Header = dict[str, Any]

_CLASSES: dict[str, Any] = {"cmd": Cmd, "data": Data, "audio_frame": AudioFrame, "video_frame": VideoFrame}
# Each field of a frame's format has a getter and a setter that end in these words.
_FORMATS = {
    "audio_frame": {
        "sampleRate": "sample_rate",
        "channels": "number_of_channels",
        "bytesPerSample": "bytes_per_sample",
        "samplesPerChannel": "samples_per_channel",
        "dataFmt": "data_fmt",
        "lineSize": "line_size",
        "timestamp": "timestamp",
    },
    "video_frame": {"width": "width", "height": "height", "pixelFmt": "pixel_fmt", "timestamp": "timestamp"},
}


def kind_of(message: Any) -> str:
    return next(kind for kind, cls in _CLASSES.items() if isinstance(message, cls))


def _null_paths(value: Any, path: str = "") -> Iterator[str]:
    if value is None:
        yield path
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from _null_paths(inner, f"{path}.{key}" if path else key)


def _properties(message: Any) -> tuple[Header, bytes]:
    """TEN writes a buffer as null, so each null is asked for as a buffer."""
    text = message.get_property_to_json("")[0] or "{}"
    if "null" not in text:
        return {"json": text}, b""
    asked = ((path, message.get_property_buf(path)) for path in _null_paths(json.loads(text)))
    bufs = {path: bytes(buf) for path, (buf, error) in asked if error is None}
    listed = [{"path": path, "length": len(buf)} for path, buf in bufs.items()]
    return {"json": text, **({"bufs": listed} if listed else {})}, b"".join(bufs.values())


def encode(message: Any, with_buffer: bool = True) -> tuple[Header, bytes]:
    kind = kind_of(message)
    wire, bufs = _properties(message)
    wire |= {"kind": kind, "name": message.get_name()}
    if kind in _FORMATS:
        fields = {key: int(getattr(message, f"get_{word}")()) for key, word in _FORMATS[kind].items()}
        wire[kind.removesuffix("_frame")] = fields | {"eof": message.is_eof()}
    buffer = bytes(message.get_buf()) if with_buffer and kind != "cmd" else b""
    return wire, buffer + bufs


def encode_result(result: Any) -> tuple[Header, bytes]:
    wire, bufs = _properties(result)
    status = "ok" if result.get_status_code() == StatusCode.OK else "error"
    return wire | {"status": status, "final": result.is_final()}, bufs


def _fill(message: Any, wire: Header, body: bytes) -> bytes:
    """Sets the properties, and gives what is left of the body, which is the message's own buffer."""
    if wire["json"] != "{}":
        message.set_property_from_json("", wire["json"])
    bufs = wire.get("bufs") or []
    end = offset = len(body) - sum(buf["length"] for buf in bufs)
    for buf in bufs:
        message.set_property_buf(buf["path"], body[offset : offset + buf["length"]])
        offset += buf["length"]
    return body[:end]


def decode(wire: Header, body: bytes, graph_id: str = "") -> Any:
    kind = wire["kind"]
    message = _CLASSES[kind].create(wire["name"])
    buffer = _fill(message, wire, body)
    if fields := wire.get(kind.removesuffix("_frame")):
        for key, word in _FORMATS[kind].items():
            getattr(message, f"set_{word}")(fields[key])
        message.set_eof(fields["eof"])
    if buffer and kind != "cmd":
        message.alloc_buf(len(buffer))
        locked = message.lock_buf()
        locked[:] = buffer
        message.unlock_buf(locked)
    if wire.get("dests"):
        message.set_dests([Loc("", graph_id, name) if name else Loc("") for name in wire["dests"]])
    return message


def decode_result(wire: Header, body: bytes, command: Any) -> Any:
    result = CmdResult.create(StatusCode.OK if wire["status"] == "ok" else StatusCode.ERROR, command)
    _fill(result, wire, body)
    result.set_final(wire["final"])
    return result


def failure(detail: str) -> Header:
    return {"status": "error", "final": True, "json": json.dumps({"detail": detail})}
