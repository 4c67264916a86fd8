"""TEN's TTS interface around a `Voice`: request order, flush, dumps, metrics and errors."""

import asyncio
import json
import re
import time
import uuid
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ten_runtime import (
    AsyncExtension,
    AsyncTenEnv,
    AudioFrame,
    AudioFrameDataFmt,
    Cmd,
    CmdResult,
    Data,
    StatusCode,
)

from .vendor import Voice

VENDOR = "my_tts"
FATAL, NON_FATAL = -1000, 1000
FINISHED, INTERRUPTED, FAILED = 1, 2, 3


@dataclass
class Request:
    """All the text that shares a `request_id`. None in `texts` marks its end."""

    id: str
    metadata: dict[str, Any]
    texts: "asyncio.Queue[str | None]" = field(default_factory=asyncio.Queue)
    complete: bool = False
    started_at: "float | None" = None
    audio_ms: float = 0


class MyTtsExtension(AsyncExtension):
    """Speaks requests one at a time, in the order in which they began."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.settings: dict[str, Any] = {}
        self.voice: Voice | None = None
        self.requests: list[Request] = []
        self.worker: asyncio.Task[None] | None = None

    async def on_init(self, ten_env: AsyncTenEnv) -> None:
        self.env = ten_env
        self.inbox = asyncio.Lock()
        self.settings = json.loads((await ten_env.get_property_to_json(""))[0] or "{}")
        params = self.settings.get("params", {})
        masked = {key: "***" if re.search("key|token|secret", key) else value for key, value in params.items()}
        ten_env.log_info(f"config: {masked}", category="key_point")
        try:
            self.voice = Voice(params)
        except Exception as error:
            await self.send_error(FATAL, error, Request("", {}))

    async def on_stop(self, ten_env: AsyncTenEnv) -> None:
        await self.drop_requests()

    async def on_cmd(self, ten_env: AsyncTenEnv, cmd: Cmd) -> None:
        await ten_env.return_result(CmdResult.create(StatusCode.OK, cmd))

    async def on_data(self, ten_env: AsyncTenEnv, data: Data) -> None:
        message = json.loads(data.get_property_to_json("")[0] or "{}")
        # Handlers overlap, and text that follows a flush must wait for it.
        async with self.inbox:
            if data.get_name() == "tts_text_input":
                self.enqueue(message)
            elif data.get_name() == "tts_flush":
                await self.drop_requests()
                await self.send("tts_flush_end", message.get("metadata", {}), flush_id=message.get("flush_id", ""))

    def enqueue(self, message: dict[str, Any]) -> None:
        request_id = message.get("request_id", "")
        request = next((known for known in self.requests if known.id == request_id and not known.complete), None)
        if request is None:
            request = Request(request_id, message.get("metadata", {}))
            self.requests.append(request)
        request.texts.put_nowait(message.get("text", ""))
        if message.get("text_input_end"):
            request.complete = True
            request.texts.put_nowait(None)
        if self.worker is None or self.worker.done():
            self.worker = asyncio.create_task(self.work())

    async def drop_requests(self) -> None:
        if self.worker:
            self.worker.cancel()
            await asyncio.wait([self.worker])
        dropped, self.requests = self.requests, []
        if dropped:
            await self.send_end(dropped[0], INTERRUPTED)

    async def work(self) -> None:
        while self.requests:
            request, reason = self.requests[0], FINISHED
            while (text := await request.texts.get()) is not None:
                try:
                    await self.say(request, text)
                except Exception as error:
                    reason = FAILED
                    await self.send_error(NON_FATAL if self.voice else FATAL, error, request)
            self.requests.pop(0)
            await self.send_end(request, reason)

    async def say(self, request: Request, text: str) -> None:
        if self.voice is None:
            raise ValueError("The voice did not start, because its settings are not valid.")
        if not text.strip():
            return
        asked = time.monotonic()
        async for pcm in self.voice.speak(text):
            if request.started_at is None:
                request.started_at = time.monotonic()
                await self.send("tts_audio_start", request.metadata, request_id=request.id)
                ttfb = {"ttfb": round((request.started_at - asked) * 1000)}
                await self.send(
                    "metrics", request.metadata, id=uuid.uuid4().hex, module="tts", vendor=VENDOR, metrics=ttfb
                )
            self.dump(request, pcm)
            await self.send_audio(request, pcm, self.voice.sample_rate)

    def dump(self, request: Request, pcm: bytes) -> None:
        if not self.settings.get("dump"):
            return
        folder = Path(self.settings.get("dump_path") or ".")
        folder.mkdir(parents=True, exist_ok=True)
        name = re.sub(r"[^\w.-]", "_", f"{VENDOR}_dump_{request.id}.pcm")
        with (folder / name).open("ab") as file:
            file.write(pcm)

    async def send_audio(self, request: Request, pcm: bytes, sample_rate: int) -> None:
        frame = AudioFrame.create("pcm_frame")
        frame.set_sample_rate(sample_rate)
        frame.set_bytes_per_sample(2)
        frame.set_number_of_channels(1)
        frame.set_data_fmt(AudioFrameDataFmt.INTERLEAVE)
        frame.set_samples_per_channel(len(pcm) // 2)
        frame.set_property_from_json("metadata", json.dumps(request.metadata))
        frame.alloc_buf(len(pcm))
        buffer = frame.lock_buf()
        buffer[:] = pcm
        frame.unlock_buf(buffer)
        request.audio_ms += len(pcm) / 2 / sample_rate * 1000
        await self.env.send_audio_frame(frame)

    async def send_end(self, request: Request, reason: int) -> None:
        now = time.monotonic()
        await self.send(
            "tts_audio_end",
            request.metadata,
            request_id=request.id,
            request_event_interval_ms=round((now - (request.started_at or now)) * 1000),
            request_total_audio_duration_ms=round(request.audio_ms),
            reason=reason,
        )

    async def send_error(self, code: int, error: Exception, request: Request) -> None:
        message = str(error) or type(error).__name__
        self.env.log_error(f"tts_error: {message}", category="key_point")
        vendor = {"vendor": VENDOR, "code": type(error).__name__, "message": message}
        await self.send(
            "error", request.metadata, id=request.id, module="tts", code=code, message=message, vendor_info=vendor
        )

    async def send(self, name: str, metadata: dict[str, Any], **fields: object) -> None:
        data = Data.create(name)
        data.set_property_from_json("", json.dumps({**fields, "metadata": metadata}))
        await self.env.send_data(data)
