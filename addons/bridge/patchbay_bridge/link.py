"""The connection to Patchbay. The bridge calls out, so the agent opens no port."""

from __future__ import annotations

import contextlib
import hashlib
import hmac
import json
import secrets
import socket
import struct
import threading
from collections.abc import Callable
from typing import BinaryIO

from .messages import Header
from .outbox import Outbox, pack

VERSION = 1
_CALL_EVERY_S = 1.0
_HANDSHAKE_S = 5.0
# A peer that has not yet shown the token must not be able to make the agent hold much.
_HANDSHAKE_BYTES = 4096
_FRAME_BYTES = 256 * 1024 * 1024


def _read(stream: BinaryIO, limit: int) -> tuple[Header, bytes]:
    header_size, body_size = struct.unpack("<II", stream.read(8))
    if header_size + body_size > limit:
        raise ValueError("The frame is too large.")
    header, body = json.loads(stream.read(header_size)), stream.read(body_size)
    if len(body) < body_size:
        raise EOFError
    return header, body


class Link:
    def __init__(
        self,
        address: tuple[str, int],
        token: str,
        outbox: Outbox,
        describe: Callable[[], Header],
        on_frame: Callable[[Header, bytes], None],
        on_leave: Callable[[], None],
    ) -> None:
        self._address, self._token, self._outbox = address, token, outbox
        self._describe, self._on_frame, self._on_leave = describe, on_frame, on_leave
        self._closed = threading.Event()
        self._socket: socket.socket | None = None
        self._thread = threading.Thread(target=self._keep_calling, name="patchbay_bridge", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closed.set()
        self._hang_up(self._socket)
        self._thread.join(0.5)

    def _keep_calling(self) -> None:
        while not self._closed.is_set():
            # Whatever goes wrong with Patchbay, the agent goes on without it.
            with contextlib.suppress(Exception), socket.create_connection(self._address, _HANDSHAKE_S) as self._socket:
                self._serve(self._socket)
            self._outbox.set_open(False)
            self._on_leave()
            self._closed.wait(_CALL_EVERY_S)

    def _proof(self, role: str, nonce: str) -> str:
        return hmac.new(self._token.encode(), f"{role} {nonce}".encode(), hashlib.sha256).hexdigest()

    def _serve(self, connection: socket.socket) -> None:
        """Each side proves that it has the token without sending it, and Patchbay does so first."""
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with connection.makefile("rb") as stream:
            nonce = secrets.token_hex(16)
            connection.sendall(pack({"op": "hello", "version": VERSION, "nonce": nonce}))
            welcome, _ = _read(stream, _HANDSHAKE_BYTES)
            if not hmac.compare_digest(welcome["proof"], self._proof("patchbay", nonce)):
                return
            proof = self._proof("bridge", welcome["nonce"])
            connection.sendall(pack({"op": "about", "proof": proof, **self._describe()}))
            join, _ = _read(stream, _HANDSHAKE_BYTES)
            connection.settimeout(join.get("patienceS"))
            self._outbox.set_open(True)
            writer = threading.Thread(target=self._write, args=(connection,), name="patchbay_bridge_out", daemon=True)
            writer.start()
            try:
                self._on_frame(join, b"")
                while True:
                    self._on_frame(*_read(stream, _FRAME_BYTES))
            finally:
                self._outbox.set_open(False)
                self._hang_up(connection)
                writer.join()

    def _write(self, connection: socket.socket) -> None:
        with contextlib.suppress(OSError):
            while frames := self._outbox.take():
                connection.sendall(frames)
                self._outbox.written()
        self._hang_up(connection)

    @staticmethod
    def _hang_up(connection: socket.socket | None) -> None:
        with contextlib.suppress(OSError):
            if connection:
                connection.shutdown(socket.SHUT_RDWR)
