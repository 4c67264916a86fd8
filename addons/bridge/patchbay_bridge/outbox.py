from __future__ import annotations

import json
import struct
import threading

from .messages import Header

# Beyond the first size, what is only watched is dropped. Beyond the second, Patchbay counts as gone.
_WATCHED_BYTES = 8 * 1024 * 1024
_ALL_BYTES = 32 * 1024 * 1024


def pack(header: Header, body: bytes = b"") -> bytes:
    text = json.dumps(header).encode()
    return struct.pack("<II", len(text), len(body)) + text + body


class Outbox:
    """Holds the frames for Patchbay, so that no node of the agent ever waits for the socket.

    It starts open, which lets a Patchbay that is already listening see the graph's first messages.
    """

    def __init__(self) -> None:
        self.is_open = True
        self._frames: list[bytes] = []
        self._size = 0
        self._dropped = 0
        self._changed = threading.Condition()

    def put(self, header: Header, body: bytes = b"", droppable: bool = False) -> None:
        frame = pack(header, body)
        with self._changed:
            if not self.is_open:
                return
            if droppable and self._size > _WATCHED_BYTES:
                self._dropped += 1
            elif self._size > _ALL_BYTES:
                self.set_open(False)
            else:
                self._frames.append(frame)
                self._size += len(frame)
                self._changed.notify_all()

    def set_open(self, is_open: bool) -> None:
        with self._changed:
            self.is_open = is_open
            if not is_open:
                self._frames, self._size, self._dropped = [], 0, 0
            self._changed.notify_all()

    def take(self) -> bytes:
        """Waits for frames, and gives nothing once it is closed. They count as held until `written` is called."""
        with self._changed:
            self._changed.wait_for(lambda: self._frames or self._dropped or not self.is_open)
            if self._dropped:
                self._frames.append(pack({"op": "dropped", "count": self._dropped}))
            frames, self._frames, self._dropped = self._frames, [], 0
        return b"".join(frames)

    def written(self) -> None:
        with self._changed:
            self._size = sum(map(len, self._frames))
            self._changed.notify_all()

    def wait_until_written(self, seconds: float) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self._size == 0, seconds)
