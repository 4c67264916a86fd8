"""Imports an addon and has it create its extension."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from pathlib import Path
from queue import SimpleQueue
from types import ModuleType

from ..addon_manager import Registration, registrations
from ..async_extension import AsyncExtension
from ..async_ten_env import AsyncTenEnv
from ..extension import Extension
from ..ten_env import TenEnv
from .env import Env
from .node import Node

PARENT = "ten_packages.extension"


def add_parent_packages(packages: Path, addon_folder: Path) -> None:
    """Before `tman install`, an addon lies outside the app, with the addons that it may import beside it."""
    search = {"ten_packages": [packages], PARENT: [packages / "extension", addon_folder.parent]}
    for name, folders in search.items():
        if name not in sys.modules:
            spec = ModuleSpec(name, None, is_package=True)
            spec.submodule_search_locations = list(map(str, folders))
            _publish(importlib.util.module_from_spec(spec))


def package_spec(module_name: str, folder: Path) -> ModuleSpec:
    entry = folder / "__init__.py"
    spec = importlib.util.spec_from_file_location(module_name, entry, submodule_search_locations=[str(folder)])
    if spec is None or not entry.is_file():
        raise ImportError(f"{folder} has no __init__.py, so it cannot be imported as an addon.")
    return spec


def import_package(module_name: str, folder: Path) -> None:
    if module_name in sys.modules:
        return
    spec = package_spec(module_name, folder)
    module = importlib.util.module_from_spec(spec)
    _publish(module)
    try:
        if spec.loader:
            spec.loader.exec_module(module)
    except BaseException:
        del sys.modules[module_name]
        raise


def _publish(module: ModuleType) -> None:
    sys.modules[module.__name__] = module
    parent, _, child = module.__name__.rpartition(".")
    if parent in sys.modules:
        setattr(sys.modules[parent], child, module)


def import_addon_module(addon: str, log: Callable[[str], object]) -> None:
    """Some addons forget to import their `addon.py`. They can be tried here all the same."""
    module = f"{PARENT}.{addon}.addon"
    if addon not in registrations and importlib.util.find_spec(module):
        importlib.import_module(module)
        log(f"The __init__.py of {addon} does not import its addon.py, so TEN's own runtime will not find the addon.")


def registration_of(addon: str) -> Registration:
    if addon not in registrations:
        others = f" It registers {', '.join(registrations)}." if registrations else ""
        raise ImportError(
            f"No code registers the addon {addon}.{others} "
            f'Its __init__.py must import a class marked @register_addon_as_extension("{addon}").'
        )
    return registrations[addon]


def create_extension(addon: str, name: str, node: Node) -> tuple[object, Env]:
    env = TenEnv(node.link, node.post)
    made: SimpleQueue[object] = SimpleQueue()
    registration_of(addon).addon().on_create_instance(env, name, made)
    extension = made.get()
    if isinstance(extension, AsyncExtension):
        return extension, AsyncTenEnv(node.link)
    if isinstance(extension, Extension):
        return extension, env
    raise TypeError(f"The addon {addon} created a {type(extension).__name__}, which is not an extension.")
