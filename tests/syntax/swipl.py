"""SWI-Prolog's reading of texts and files, in a form that ours can be compared with."""

import json
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from grammarlang.logic.terms import Float, Slot, String, Struct

needs_swipl = pytest.mark.skipif(not shutil.which("swipl"), reason="SWI-Prolog is not installed")


def parts_of(term):
    """The term in prefix order, which compares with `==` however deep it is."""
    parts, numbers, pending = [], {}, [term]
    while pending:
        term = pending.pop()
        if isinstance(term, Struct):
            parts.append(("c", len(term.args)))
            pending += [*term.args[::-1], term.name]
        elif isinstance(term, Slot):
            parts.append(("v", numbers.setdefault(term, len(numbers))))
        elif isinstance(term, Float):
            parts.append(("f", repr(term.value)))
        elif isinstance(term, int | Fraction):
            parts.append(("r", term.numerator, term.denominator))
        else:
            parts.append(("s", term.text) if isinstance(term, String) else ("a", term))
    return parts


def _part(kind, *values):
    if kind in "as":
        return kind, "".join(map(chr, values[0]))
    if kind == "f":
        special = {"1.0Inf": "inf", "-1.0Inf": "-inf"}.get(values[0], values[0])
        return kind, "nan" if special.endswith("NaN") else repr(float(special))
    return kind, *values


def _run(arguments, given=""):
    command = ["swipl", str(Path(__file__).with_name("read_terms.pl")), "--", *arguments]
    done = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    for line in map(json.loads, done.stdout.splitlines()):
        yield line and (line[0], [_part(*each) for each in line[1:]])


def read_texts(texts):
    """The parts of each clause, or None where there is a syntax error."""
    given = "".join(f"{[ord(each) for each in text]}\n" for text in texts)
    results = [line and line[1] for line in _run(["texts"], given)]
    assert len(results) == len(texts)
    return results


def read_files(paths):
    """For each file, the parts of its readable clauses by their offsets."""
    files = [{}]
    for line in _run(["files", *map(str, paths)]):
        if line:
            files[-1][line[0]] = line[1]
        else:
            files.append({})
    assert len(files) == len(paths) + 1
    return files[:-1]


def library_files():
    goal = "current_prolog_flag(home, Home), write(Home)"
    home = subprocess.run(["swipl", "-g", goal, "-t", "halt"], capture_output=True, check=True)
    return sorted(Path(home.stdout.decode()).rglob("*.pl"))
