"""Finds the addon under test, and makes `X` and `ten_packages.extension.X` one module, so either can be patched."""

from __future__ import annotations

import importlib
import importlib.util
import json
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from .._host.loader import (
    PARENT,
    add_parent_packages,
    import_addon_module,
    import_package,
    package_spec,
    registration_of,
)
from ..addon_manager import Registration, registrations


class _BothSpellings(MetaPathFinder, Loader):
    def __init__(self, addon: str, folder: Path) -> None:
        self._addon, self._folder = addon, folder
        # pytest imports the addon by its folder's name, as the parent package of the tests.
        self._bare = folder.name if folder.name.isidentifier() else addon

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname == self._bare:
            return package_spec(fullname, self._folder) if (self._folder / "__init__.py").is_file() else None
        real = self._real_name(fullname)
        return ModuleSpec(fullname, self) if real and real != fullname and importlib.util.find_spec(real) else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(self._real_name(module.__name__))

    def _real_name(self, name: str) -> str:
        package, dot, rest = name.removeprefix(f"{PARENT}.").partition(".")
        return f"{self._bare}{dot}{rest}" if package == self._addon else ""


def share_both_spellings(addon: str, folder: Path) -> None:
    add_parent_packages(folder.parent.parent, folder)
    sys.meta_path.insert(0, _BothSpellings(addon, folder))


def read_json(file: Path) -> Any:
    """A file that is not there counts as an empty object."""
    try:
        return json.loads(file.read_bytes())
    except FileNotFoundError:
        return {}
    except ValueError as cause:
        raise ValueError(f"{file} is not JSON: {cause}") from None


def load_addon(addon: str, folders: Sequence[Path]) -> Registration:
    """What the test has already imported is used as it is: a second copy would not have the test's patches."""
    if addon not in registrations:
        named = [folder for folder in folders if read_json(folder / "manifest.json").get("name") == addon]
        if named:
            add_parent_packages(named[0].parent.parent, named[0])
        try:
            importlib.import_module(f"{PARENT}.{addon}")
        except ModuleNotFoundError as error:
            if not f"{PARENT}.{addon}".startswith(error.name or "?"):
                raise
            if not named:
                raise ImportError(
                    f"The addon {addon} is not here. Name its folder with add_addon_base_dir()."
                ) from None
            import_package(f"{PARENT}.{addon}", named[0])
        import_addon_module(addon, print)
    return registration_of(addon)
