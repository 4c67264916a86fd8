"""What happens where TEN's runtime fails an assertion, which no `except` can catch."""

from __future__ import annotations

from collections.abc import Callable
from typing import NoReturn


class AppWouldEnd(BaseException):
    """It is no `Exception`, so that an extension under test cannot pass over it."""


# The host process adds a listener that ends it.
listeners: list[Callable[[AppWouldEnd], object]] = []


def abort(cause: str) -> NoReturn:
    error = AppWouldEnd(f"{cause} TEN would end the app here.")
    for listener in listeners:
        listener(error)
    raise error
