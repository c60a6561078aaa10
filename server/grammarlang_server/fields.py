"""Checks the JSON that users write: settings, and the arguments of commands."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from grammarlang.render.json_text import dump_json

_LONGEST_SHOWN = 60


class Field(NamedTuple):
    expected: str
    accepts: Callable[[Any], bool]

    def complaint(self, name: str, value: object) -> str:
        shown = dump_json(value)
        shown = shown if len(shown) <= _LONGEST_SHOWN else shown[:_LONGEST_SHOWN] + "..."
        return f"{name} must be {self.expected}, not {shown}."


TEXT = Field("a string", lambda value: isinstance(value, str))
FLAG = Field("true or false", lambda value: isinstance(value, bool))
COUNT = Field("a whole number, 0 or more", lambda value: type(value) is int and value >= 0)
SECONDS = Field(
    "a number of seconds above 0", lambda value: type(value) in (int, float) and 0 < value < 1e9
)
