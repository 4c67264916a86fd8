"""run_tests.py ADDON_NAME [PYTEST_ARGUMENT ...]: runs the tests of the addon in the working directory."""

import contextlib
import importlib
import os
import sys
from pathlib import Path

import ten_runtime
from ten_runtime._standalone.imports import share_both_spellings


def main() -> None:
    name, *arguments = sys.argv[1:]
    share_both_spellings(name, Path.cwd())
    # Tests in the older form import the package by the name that it had then.
    sys.modules.setdefault("ten", ten_runtime)
    status = importlib.import_module("pytest").main(["-p", "no:cacheprovider", *arguments])
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError):
            stream.flush()
    # Timers and vendor threads that a test left running would keep the process alive.
    os._exit(int(status))


if __name__ == "__main__":
    main()
