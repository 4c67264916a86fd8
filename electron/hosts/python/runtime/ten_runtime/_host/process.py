"""The host process: frames on standard input and output, one node, and no life beyond the runner's."""

from __future__ import annotations

import contextlib
import io
import json
import os
import signal
import struct
import sys
import threading
import traceback
from pathlib import Path
from typing import NoReturn

from .. import _abort
from .env import Env
from .explain import explain
from .link import Link
from .loader import PARENT, add_parent_packages, create_extension, import_addon_module, import_package
from .node import Node
from .wire import Header

_LENGTHS = struct.Struct("<II")
_encode = json.JSONEncoder(separators=(",", ":")).encode
_decode = json.JSONDecoder().raw_decode


class Channel:
    """Takes over descriptors 0 and 1, so that nothing an extension or its libraries print can damage a frame."""

    def __init__(self) -> None:
        self._input = io.BufferedReader(io.FileIO(os.dup(0), "r"), 1 << 16)
        self._output = io.BufferedWriter(io.FileIO(os.dup(1), "w"))
        self._writing = threading.RLock()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)

    def read(self) -> tuple[Header, bytes]:
        header_length, body_length = _LENGTHS.unpack(self._take(_LENGTHS.size))
        return _decode(self._take(header_length).decode())[0], self._take(body_length)

    def write(self, header: Header, body: bytes) -> None:
        text = _encode(header).encode("ascii")
        try:
            with self._writing:
                self._output.write(b"".join((_LENGTHS.pack(len(text), len(body)), text, body)))
                self._output.flush()
        except OSError:
            _leave(0)

    def _take(self, length: int) -> bytes:
        try:
            taken = self._input.read(length)
        except OSError:
            _leave(0)
        if len(taken) < length:
            _leave(0)
        return taken


_leaving = threading.Event()


def _leave(status: int) -> NoReturn:
    """Ends this process whatever its other threads are doing, and the processes that the extension started."""
    _leaving.set()
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(0, signal.SIGTERM)
    os._exit(status)


def _own_process_group() -> None:
    # Ctrl+C is the runner's to handle: it stops the nodes in order.
    signal.signal(signal.SIGINT, lambda *_: None)
    if sys.platform != "win32":
        with contextlib.suppress(PermissionError):  # The runner has already made it a session.
            os.setpgid(0, 0)
        signal.signal(signal.SIGTERM, lambda number, _: None if _leaving.is_set() else _leave(128 + number))


def main() -> None:
    _own_process_group()
    channel = Channel()
    request, _ = channel.read()

    def end(message: str, trace: list[str]) -> None:
        channel.write({"op": "crash", "message": message, "traceback": "".join(trace)}, b"")
        _leave(1)

    def crash(error: BaseException) -> None:
        end(explain(error), traceback.format_exception(error))

    def create(node: Node) -> tuple[object, Env]:
        app, folder = Path(request["appDir"]), Path(request["addonDir"])
        os.chdir(app)
        sys.path.append(str(app))
        add_parent_packages(app / "ten_packages", folder)
        import_package(f"{PARENT}.{request['addon']}", folder)
        import_addon_module(request["addon"], lambda text: node.link.log("warn", text, None))
        return create_extension(request["addon"], request["node"], node)

    def listen() -> None:
        try:
            while True:
                node.receive(*channel.read())
        except Exception as error:
            crash(error)

    _abort.listeners.append(lambda error: end(str(error), traceback.format_stack()[:-2]))
    node = Node(Link(channel.write, request["graphId"]), crash)
    threading.Thread(target=listen, name="runner", daemon=True).start()
    node.serve(create)
