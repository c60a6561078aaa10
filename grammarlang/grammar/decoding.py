"""Bytes to text, however an editor saved them, and back again."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from grammarlang.errors import GrammarError

MAX_FILE_BYTES = 50 * 1024 * 1024

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARATION = re.compile(rb"(?:^|\r):-\s*encoding\(\s*'?([\w-]+)'?\s*\)\s*\.", re.MULTILINE)
_PROLOG_NAMES = {"iso_latin_1": "latin-1", "octet": "latin-1"}
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 4096


class Decoded(NamedTuple):
    text: str
    encoding: str = "utf-8"
    byte_order_mark: bytes = b""
    is_guess: bool = False

    def encode(self, text: str) -> bytes:
        """Other text, saved as this was. Raises `UnicodeEncodeError` if it cannot be."""
        return self.byte_order_mark + text.encode(self.encoding)

    def guess_note(self, name: str) -> str:
        label = {"cp1252": "Windows-1252", "latin-1": "Latin-1"}.get(self.encoding, "UTF-16")
        return f"{name} is not UTF-8, so it was read as {label}. That is a guess."


def decode(data: bytes, name: str) -> Decoded:
    if len(data) > MAX_FILE_BYTES:
        raise too_large(name)
    decoded = _decode(data, name)
    sample = decoded.text[:_SAMPLE]
    if "\0" in sample or len(_CONTROL_CHARACTER.findall(sample)) > max(2, len(sample) // 20):
        raise GrammarError(f"{name} is a binary file, not text.")
    return decoded


def is_wide(data: bytes) -> bool:
    """Whether text that starts so is UTF-16 or UTF-32."""
    return data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or 0 in data[:_SAMPLE]


def too_large(name: str) -> GrammarError:
    return GrammarError(f"{name} is larger than the limit of 50 MB.")


def _decode(data: bytes, name: str) -> Decoded:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            try:
                return Decoded(data[len(mark) :].decode(encoding), encoding, mark)
            except UnicodeDecodeError as error:
                raise GrammarError(
                    f"{name} is marked as {encoding.upper()}, but byte "
                    f"{error.start + len(mark) + 1} is not. It is damaged, or a binary file."
                ) from None
    for encoding, is_guess in _candidates(data):
        try:
            return Decoded(data.decode(encoding), encoding, b"", is_guess)
        except (UnicodeError, LookupError):
            continue
    return Decoded(data.decode("latin-1"), "latin-1", b"", is_guess=True)


def _candidates(data: bytes) -> list[tuple[str, bool]]:
    # In UTF-16, each space and mark has a zero byte, always on the same side.
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > max(10 * min(even, odd), min(len(data), _SAMPLE) // 16):
        return [("utf-16-le" if odd > even else "utf-16-be", True)]
    # Valid UTF-8 is no accident, while a declaration often outlives a conversion.
    candidates = [("utf-8", False)]
    if b"encoding(" in data and (declared := _DECLARATION.search(data)):
        name = declared[1].decode().lower()
        if name in _PROLOG_NAMES or re.fullmatch(r"(cp|windows|iso|latin|koi8|mac)[\w-]*", name):
            candidates.append((_PROLOG_NAMES.get(name, name), False))
    return [*candidates, ("cp1252", True)]
