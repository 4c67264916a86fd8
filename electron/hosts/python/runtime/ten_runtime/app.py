from __future__ import annotations

import threading
from collections.abc import Callable

from ._host.link import Link
from ._host.wire import Header
from .ten_env import TenEnv


def _call_now(call: Callable[[], object]) -> None:
    call()


class App:
    """Goes through an app's stages and runs no graph. Test suites keep one open while their testers run."""

    @property
    def _closing(self) -> threading.Event:
        # Subclasses need not call `__init__`, and `close` may come from another thread before `run`.
        event: threading.Event = vars(self).setdefault("_closing_event", threading.Event())
        return event

    def run(self, run_in_background: bool) -> None:
        if run_in_background:
            threading.Thread(target=self.run, args=(False,), daemon=True).start()
            return
        stage_done = threading.Semaphore(0)

        def on_frame(header: Header, _body: bytes) -> None:
            if header["op"] == "done":
                stage_done.release()
            elif header["op"] == "log":
                print(header["text"])
            elif "id" in header:
                unrouted = {"code": 7, "message": "An app in a test has no graph."}
                link.answer({"op": "ack", "id": header["id"], "error": "message" in header and unrouted}, b"")

        link = Link(on_frame)
        env = TenEnv(link, _call_now)
        for hook in (self.on_configure, self.on_init):
            hook(env)
            stage_done.acquire()
        self._closing.wait()
        self.on_deinit(env)
        stage_done.acquire()

    def close(self) -> None:
        self._closing.set()

    def on_configure(self, ten_env: TenEnv) -> None:
        ten_env.on_configure_done()

    def on_init(self, ten_env: TenEnv) -> None:
        ten_env.on_init_done()

    def on_deinit(self, ten_env: TenEnv) -> None:
        ten_env.on_deinit_done()
