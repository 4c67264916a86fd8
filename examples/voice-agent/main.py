"""Starts this app on TEN's own runtime, once `tman install` has put that into ten_packages."""

import importlib
import os
import sys
from pathlib import Path

SYSTEM = Path(__file__).resolve().parent / "ten_packages" / "system"

sys.path += [str(SYSTEM / "ten_runtime_python" / folder) for folder in ("lib", "interface")]
# TEN's Node.js binding looks for its native half on this path.
os.environ["NODE_PATH"] = str(SYSTEM / "ten_runtime_nodejs" / "lib")

if __name__ == "__main__":
    importlib.import_module("ten_runtime").App().run(False)
