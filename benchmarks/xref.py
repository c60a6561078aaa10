"""The peer for checking: SWI-Prolog's cross-referencer, on the same rules written with `-->`."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

_GOAL = """
    use_module(library(prolog_xref)),
    xref_source('warm.pl', [silent(true)]),
    statistics(process_cputime, Before),
    xref_source('grammar.pl', [silent(true)]),
    statistics(process_cputime, After),
    once(xref_defined('grammar.pl', _, _)),
    Seconds is After - Before,
    print(Seconds)
"""


def xref_seconds(grammar: Path | str) -> float:
    """The CPU seconds of `xref_source` alone, without starting Prolog or loading its libraries."""
    with TemporaryDirectory() as folder:
        Path(folder, "warm.pl").write_text("s --> [a].\n")
        Path(folder, "grammar.pl").write_bytes(Path(grammar).read_bytes().replace(b"--->", b"-->"))
        command = ["swipl", "--quiet", "-f", "none", "-g", _GOAL, "-t", "halt"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return float(done.stdout)
