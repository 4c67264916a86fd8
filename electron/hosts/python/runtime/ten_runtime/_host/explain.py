"""One line about an uncaught exception, with its remedy where that is known."""

from __future__ import annotations

import sys


def explain(error: BaseException) -> str:
    summary = f"{type(error).__name__}: {error}" if str(error) else type(error).__name__
    advice = _advice(error)
    return f"{summary}. {advice}" if advice else summary


def _advice(error: BaseException) -> str | None:
    too_old = "This ten_ai_base may be too old for the addon: point Patchbay to a newer one."
    if isinstance(error, AttributeError):
        ancestors = type(error.obj).__mro__
        extends_base = any(ancestor.__module__.startswith("ten_ai_base") for ancestor in ancestors)
        is_extension = any(ancestor.__name__ == "AsyncExtension" for ancestor in ancestors)
        return too_old if extends_base and is_extension else None
    if not isinstance(error, ImportError) or not error.name:
        return None
    package = error.name.partition(".")[0]
    missing = isinstance(error, ModuleNotFoundError) and error.name == package
    if package == "ten_ai_base":
        return "Set PATCHBAY_TEN_AI_BASE to that package's folder." if missing else too_old
    if package in ("ten", "rte"):
        return "The addon is written for an older TEN. The embedded runner offers ten_runtime 0.11."
    return f"Add its package to the addon's requirements.txt, or install it for {sys.executable}." if missing else None
