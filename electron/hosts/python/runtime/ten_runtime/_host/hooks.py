"""The hooks that extensions and testers override. By default a stage ends at once and a message is ignored."""

from typing import Generic, TypeVar

from ..audio_frame import AudioFrame
from ..cmd import Cmd
from ..data import Data
from ..video_frame import VideoFrame
from .env import AwaitableEnv, CallbackEnv

SyncEnv = TypeVar("SyncEnv", bound=CallbackEnv)
AsyncEnv = TypeVar("AsyncEnv", bound=AwaitableEnv)


class SyncHooks(Generic[SyncEnv]):
    def on_init(self, ten_env: SyncEnv) -> None:
        ten_env.on_init_done()

    def on_start(self, ten_env: SyncEnv) -> None:
        ten_env.on_start_done()

    def on_stop(self, ten_env: SyncEnv) -> None:
        ten_env.on_stop_done()

    def on_deinit(self, ten_env: SyncEnv) -> None:
        ten_env.on_deinit_done()

    def on_cmd(self, ten_env: SyncEnv, cmd: Cmd) -> None: ...

    def on_data(self, ten_env: SyncEnv, data: Data) -> None: ...

    def on_audio_frame(self, ten_env: SyncEnv, audio_frame: AudioFrame) -> None: ...

    def on_video_frame(self, ten_env: SyncEnv, video_frame: VideoFrame) -> None: ...


class AsyncHooks(Generic[AsyncEnv]):
    async def on_init(self, ten_env: AsyncEnv) -> None: ...

    async def on_start(self, ten_env: AsyncEnv) -> None: ...

    async def on_stop(self, ten_env: AsyncEnv) -> None: ...

    async def on_deinit(self, ten_env: AsyncEnv) -> None: ...

    async def on_cmd(self, ten_env: AsyncEnv, cmd: Cmd) -> None: ...

    async def on_data(self, ten_env: AsyncEnv, data: Data) -> None: ...

    async def on_audio_frame(self, ten_env: AsyncEnv, audio_frame: AudioFrame) -> None: ...

    async def on_video_frame(self, ten_env: AsyncEnv, video_frame: VideoFrame) -> None: ...
