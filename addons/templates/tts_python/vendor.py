"""All that is particular to one speech service."""

import asyncio
import math
from array import array
from collections.abc import AsyncIterator
from typing import Any

PITCH_HZ = {"low": 140, "high": 240}
SECONDS_PER_LETTER = 0.05


class Voice:
    """Hums one note for each word. Put the call to your own service here: its key is `params["api_key"]`."""

    def __init__(self, params: dict[str, Any]) -> None:
        """Whatever this raises is reported as a fatal error."""
        name = params.get("voice")
        if not name:
            raise ValueError("params.voice is required.")
        if name not in PITCH_HZ:
            raise ValueError(f'params.voice must be low or high, not "{name}".')
        self.pitch = PITCH_HZ[name]
        self.sample_rate = int(params.get("sample_rate", 16000))

    async def speak(self, text: str) -> AsyncIterator[bytes]:
        """Yields 16-bit mono PCM in whole samples. A flush cancels it, and what it raises is a non-fatal error."""
        turn = 2 * math.pi * self.pitch / self.sample_rate
        for word in text.split():
            count = int(len(word) * SECONDS_PER_LETTER * self.sample_rate)
            note = (int(8000 * math.sin(math.pi * at / count) * math.sin(turn * at)) for at in range(count))
            yield array("h", note).tobytes()
            await asyncio.sleep(0)
