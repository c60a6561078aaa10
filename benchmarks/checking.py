"""A cold `grammarlang check`, beside SWI-Prolog's xref: `python -m benchmarks.checking FOLDER`."""

from __future__ import annotations

import argparse
import re
import sys
import tempfile
from pathlib import Path

from benchmarks.corpus import NAMES
from benchmarks.processes import Run, measure
from benchmarks.xref import xref_seconds

_COPIES = 10
_WORDS_OR_NAME = re.compile(r"\[.*\]|[a-z]\w*")


def _check(path: Path, runs: int) -> Run:
    command = [sys.executable, "-m", "grammarlang", "check", str(path)]
    return min((measure(command) for _ in range(runs)), key=lambda run: run.cpu_seconds)


def _write_copies(original: Path, path: Path) -> None:
    """A grammar without attributes ten times over, each copy with categories of its own."""
    lines = original.read_text("utf-8").splitlines()
    with path.open("w", encoding="utf-8") as file:
        for copy in range(_COPIES):

            def renamed(found: re.Match[str], copy: int = copy) -> str:
                return found[0] if found[0][0] == "[" else f"{found[0]}_{copy}"

            file.write(f"sigma ---> sigma_{copy}.\n")
            rules = (line for line in lines if "--->" in line)
            file.writelines(_WORDS_OR_NAME.sub(renamed, rule) + "\n" for rule in rules)


def _small_grammar() -> str:
    rules = [
        "s ---> np(N), vp(N).",
        "np(N) ---> det(N), n(N), rel.",
        "rel ---> [] ; [that], s // np(_).",
        "vp(N) ---> [W], {verb(W, N)}, np(_).",
        "det(_) ---> [the].",
    ]
    rules += [f"n({('sg', 'pl')[number % 2]}) ---> [noun{number}]." for number in range(45)]
    return "\n".join([*rules, "verb(sees, sg).", "verb(see, pl).", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", type=int, default=3, help="the fastest counts")
    arguments = parser.parse_args()
    print("| Grammar | check, s | Peak, MB | Compared with |\n|---|---|---|---|")

    def report(name: str, run: Run, comparison: str) -> None:
        print(f"| {name} | {run.cpu_seconds:.2f} | {run.peak_megabytes:.0f} | {comparison} |")

    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch) / "made.mg"
        made.write_text(_small_grammar())
        report("50 rules", _check(made, 3 * arguments.runs), "")
        for name in NAMES:
            path = arguments.folder / f"{name}.mg"
            ours = _check(path, arguments.runs)
            xref = min(xref_seconds(path) for _ in range(arguments.runs))
            report(name, ours, f"{ours.cpu_seconds / xref:.1f} times xref's {xref:.2f} s")
            if name != "alvey":
                _write_copies(path, made)
                large = _check(made, 1)
                time = large.cpu_seconds / ours.cpu_seconds
                memory = large.peak_megabytes / ours.peak_megabytes
                report(f"{name} × 10", large, f"{time:.1f} times the time, {memory:.1f} the memory")


if __name__ == "__main__":
    main()
