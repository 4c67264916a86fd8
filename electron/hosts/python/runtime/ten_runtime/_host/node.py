from __future__ import annotations

import asyncio
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

from .env import Env
from .hooks import AsyncHooks
from .link import Link
from .wire import Header, decode_message

_CLEAN_UP_SECONDS = 2


class Node:
    """Calls the hooks of one extension or tester, on the thread that calls `serve`."""

    def __init__(self, link: Link, on_crash: Callable[[BaseException], None]) -> None:
        self.link = link
        self._on_crash = on_crash
        self._loop = asyncio.new_event_loop()
        self._calls: SimpleQueue[Callable[[], object] | None] = SimpleQueue()
        # The loop holds its tasks only weakly.
        self._tasks: set[asyncio.Task[None]] = set()
        self._target: Any = None
        self._env: Env | None = None
        self._ending = False

    def serve(self, create: Callable[[Node], tuple[object, Env]]) -> None:
        """Returns after `end`."""
        asyncio.set_event_loop(self._loop)
        try:
            self._target, self._env = create(self)
            self.link.done("create")
            if isinstance(self._target, AsyncHooks):
                self._loop.run_forever()
            else:
                while call := self._calls.get():
                    call()
        except BaseException as error:
            self._on_crash(error)
        finally:
            self._clean_up()

    def end(self) -> None:
        self._ending = True
        self._calls.put(None)
        self._on_loop(self._loop.stop)

    def post(self, call: Callable[[], object]) -> None:
        self._calls.put(call)

    def receive(self, header: Header, body: bytes) -> None:
        """Takes a frame from the runner. It never waits for a hook."""
        if header["op"] == "message":
            message = decode_message(header["message"], body, self.link.graph_id)
            message._ref = header.get("ref")
            self._call(f"on_{message._kind}", (self._env, message))
        elif header["op"] == "stage":
            stage = header["stage"]
            if stage == "init" and "property" in header:
                self.link.take_settings(header["property"])
            self._call(f"on_{stage}", (self._env,), stage)
        else:
            self.link.answer(header, body)

    def _call(self, hook: str, arguments: tuple[object, ...], stage: str | None = None) -> None:
        if not isinstance(self._target, AsyncHooks):
            self.post(lambda: getattr(self._target, hook)(*arguments))
            return

        async def run() -> None:
            try:
                await getattr(self._target, hook)(*arguments)
            except BaseException as error:
                if not self._ending:
                    self._on_crash(error)
            else:
                if stage:
                    self.link.done(stage)

        def start() -> None:
            task = self._loop.create_task(run())
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)

        self._on_loop(start)

    def _on_loop(self, call: Callable[[], object]) -> None:
        try:
            self._loop.call_soon_threadsafe(call)
        except RuntimeError:
            if not self._loop.is_closed():
                raise

    def _clean_up(self) -> None:
        self._ending = True
        if tasks := asyncio.all_tasks(self._loop):
            for task in tasks:
                task.cancel()
            self._loop.run_until_complete(asyncio.wait(tasks, timeout=_CLEAN_UP_SECONDS))
        self._loop.close()
