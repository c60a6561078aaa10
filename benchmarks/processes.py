"""Runs a contestant in a process of its own, so that its time and memory are its alone."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Sequence
from typing import NamedTuple


class Run(NamedTuple):
    output: str
    cpu_seconds: float
    peak_megabytes: float


def measure(command: Sequence[str]) -> Run:
    environment = {
        key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"
    }
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return Run(output, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
