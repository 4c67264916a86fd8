from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from .addon import Addon

A = TypeVar("A", bound=type[Addon])


class Registration(NamedTuple):
    addon: type[Addon]
    # Holds its manifest.json and property.json.
    folder: Path


registrations: dict[str, Registration] = {}


def register_addon_as_extension(name: str, base_dir: str | None = None) -> Callable[[A], A]:
    """As in TEN, `base_dir` names a file in the addon's folder."""
    folder = Path(base_dir or sys._getframe(1).f_code.co_filename).absolute().parent

    def register(addon: A) -> A:
        registrations[name] = Registration(addon, folder)
        return addon

    return register
