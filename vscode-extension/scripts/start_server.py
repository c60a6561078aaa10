"""Starts the bundled server. Run it with `python -I -S`, so that no other package is seen."""

import runpy
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "bundled"))
runpy.run_module("grammarlang_server", run_name="__main__")
