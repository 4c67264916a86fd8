"""What the envs of extensions and of testers share."""

from __future__ import annotations

import asyncio
import contextlib
from collections.abc import AsyncGenerator, Callable
from typing import Any

from .._arguments import as_int, as_optional_string, as_string
from ..audio_frame import AudioFrame
from ..cmd import Cmd
from ..cmd_result import CmdResult, StatusCode
from ..data import Data
from ..error import TenError
from ..log_level import LogLevel
from ..log_option import DefaultLogOption, LogOption
from ..msg import Msg
from ..send_options import SendOptions
from ..value import Value
from ..video_frame import VideoFrame
from .link import Link, OnAck

Fields = Value | dict[str, Any] | None
CmdResultTuple = tuple[CmdResult | None, TenError | None]
ResultHandler = Callable[[Any, CmdResult | None, TenError | None], object]
ErrorHandler = Callable[[Any, TenError | None], object]
# Runs a function on the extension's own thread.
Post = Callable[[Callable[[], object]], None]

_LEVELS: dict[int, str] = {LogLevel.INFO: "info", LogLevel.WARN: "warn", LogLevel.ERROR: "error"}


class Env:
    def __init__(self, link: Link) -> None:
        self._link = link

    def log(
        self,
        level: LogLevel,
        msg: str,
        category: str | None = None,
        fields: Fields = None,
        option: LogOption = DefaultLogOption,
    ) -> TenError | None:
        text = f"{as_string(msg)} {fields}" if fields else as_string(msg)
        return self._link.log(_LEVELS.get(as_int(level), "debug"), text, as_optional_string(category))

    def log_debug(
        self, msg: str, category: str | None = None, fields: Fields = None, option: LogOption = DefaultLogOption
    ) -> TenError | None:
        return self.log(LogLevel.DEBUG, msg, category, fields, option)

    def log_info(
        self, msg: str, category: str | None = None, fields: Fields = None, option: LogOption = DefaultLogOption
    ) -> TenError | None:
        return self.log(LogLevel.INFO, msg, category, fields, option)

    def log_warn(
        self, msg: str, category: str | None = None, fields: Fields = None, option: LogOption = DefaultLogOption
    ) -> TenError | None:
        return self.log(LogLevel.WARN, msg, category, fields, option)

    def log_error(
        self, msg: str, category: str | None = None, fields: Fields = None, option: LogOption = DefaultLogOption
    ) -> TenError | None:
        return self.log(LogLevel.ERROR, msg, category, fields, option)


class CallbackEnv(Env):
    """For code that ends its own stages and takes its answers in handlers."""

    def __init__(self, link: Link, post: Post) -> None:
        super().__init__(link)
        self._post = post

    def on_init_done(self) -> None:
        self._link.done("init")

    def on_start_done(self) -> None:
        self._link.done("start")

    def on_stop_done(self) -> None:
        self._link.done("stop")

    def on_deinit_done(self) -> None:
        self._link.done("deinit")

    def send_cmd(self, cmd: Cmd, result_handler: ResultHandler | None = None) -> TenError | None:
        return self._send_cmd(cmd, result_handler, stream=False)

    def send_cmd_ex(self, cmd: Cmd, result_handler: ResultHandler | None = None) -> TenError | None:
        return self._send_cmd(cmd, result_handler, stream=True)

    def send_data(self, data: Data, error_handler: ErrorHandler | None = None) -> TenError | None:
        return self._send(data, Data, error_handler)

    def send_audio_frame(self, audio_frame: AudioFrame, error_handler: ErrorHandler | None = None) -> TenError | None:
        return self._send(audio_frame, AudioFrame, error_handler)

    def send_video_frame(self, video_frame: VideoFrame, error_handler: ErrorHandler | None = None) -> TenError | None:
        return self._send(video_frame, VideoFrame, error_handler)

    def return_result(self, result: CmdResult, error_handler: ErrorHandler | None = None) -> TenError | None:
        return self._send(result, CmdResult, error_handler)

    def _send(self, message: Msg, kind: type[Msg], handler: ErrorHandler | None) -> TenError | None:
        if handler is None:
            return self._link.send(message, kind, None)
        return self._link.send(message, kind, lambda error: self._post(lambda: handler(self, error)))

    def _send_cmd(self, cmd: Cmd, handler: ResultHandler | None, stream: bool) -> TenError | None:
        on_result = handler or self._pass_back(cmd)
        return self._link.send_cmd(cmd, lambda *answer: self._post(lambda: on_result(self, *answer)), stream)

    def _pass_back(self, cmd: Cmd) -> ResultHandler:
        """Without a handler, the results of a received command go back to whoever sent it."""

        def pass_back(_env: object, result: CmdResult | None, error: TenError | None) -> None:
            if result:
                result.set_final(result.is_completed())
            else:
                result = CmdResult._answering(cmd, StatusCode.ERROR)
                result.set_property_string("detail", error.error_message() if error else "")
            self.return_result(result)

        return pass_back


def _inbox() -> tuple[asyncio.Queue[Any], Callable[[Any], None]]:
    """A queue on the caller's loop, which need not be the extension's, and a way for any thread to add to it."""
    loop = asyncio.get_running_loop()
    queue: asyncio.Queue[Any] = asyncio.Queue()

    def put(item: Any) -> None:
        with contextlib.suppress(RuntimeError):  # The loop has been closed.
            loop.call_soon_threadsafe(queue.put_nowait, item)

    return queue, put


async def acknowledged(ask: Callable[[OnAck], TenError | None]) -> TenError | None:
    queue, put = _inbox()
    error: TenError | None = ask(put) or await queue.get()
    return error


class AwaitableEnv(Env):
    async def send_cmd(self, cmd: Cmd) -> CmdResultTuple:
        result, error = await self._ask(cmd, stream=False).get()
        if result and not result.is_completed():
            raise AssertionError(f"{cmd._name} is answered by a stream of results, which only send_cmd_ex() takes.")
        return result, error

    async def send_cmd_ex(self, cmd: Cmd) -> AsyncGenerator[CmdResultTuple, None]:
        answers = self._ask(cmd, stream=True)
        more = True
        while more:
            result, error = await answers.get()
            more = result is not None and not result.is_completed()
            yield result, error

    async def send_data(self, data: Data, options: SendOptions | None = None) -> TenError | None:
        return await self._send(data, Data, options)

    async def send_audio_frame(self, audio_frame: AudioFrame, options: SendOptions | None = None) -> TenError | None:
        return await self._send(audio_frame, AudioFrame, options)

    async def send_video_frame(self, video_frame: VideoFrame, options: SendOptions | None = None) -> TenError | None:
        return await self._send(video_frame, VideoFrame, options)

    async def return_result(self, result: CmdResult, options: SendOptions | None = None) -> TenError | None:
        return await self._send(result, CmdResult, options)

    def _ask(self, cmd: Cmd, stream: bool) -> asyncio.Queue[CmdResultTuple]:
        queue, put = _inbox()
        if refusal := self._link.send_cmd(cmd, lambda *answer: put(answer), stream):
            queue.put_nowait((None, refusal))
        return queue

    async def _send(self, message: Msg, kind: type[Msg], options: SendOptions | None) -> TenError | None:
        if options and options.wait_for_result:
            return await acknowledged(lambda on_ack: self._link.send(message, kind, on_ack))
        return self._link.send(message, kind, None)
