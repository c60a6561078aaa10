"""char_type/2 and code_type/2."""

from __future__ import annotations

import string
import sys
import unicodedata
from collections.abc import Callable, Iterable
from functools import partial

from grammarlang.logic.builtins.conversion import lower, upper
from grammarlang.logic.builtins.registry import Context, Rows, relation
from grammarlang.logic.builtins.spelling import character
from grammarlang.logic.errors import type_error, unbound_error, unsupported
from grammarlang.logic.terms import String, Struct, Term, Var, deref


def _is_alphanumeric(char: str) -> bool:
    return char.isalpha() or char.isdecimal()


def _is_space(char: str) -> bool:
    return char.isspace() and char not in "\x1c\x1d\x1e\x1f\x85\xa0\u2007\u202f"


def _is_printable(char: str) -> bool:
    return unicodedata.category(char) not in ("Cc", "Cn", "Cs", "Zl", "Zp")


def _is_visible(char: str) -> bool:
    return _is_printable(char) and not _is_space(char)


_CLASSES: dict[str, Callable[[str], bool]] = {
    "alnum": _is_alphanumeric,
    "alpha": str.isalpha,
    "ascii": str.isascii,
    "cntrl": lambda char: unicodedata.category(char) in ("Cc", "Zl", "Zp"),
    "csym": lambda char: _is_alphanumeric(char) or char == "_",
    "csymf": lambda char: char.isalpha() or char == "_",
    "digit": lambda char: char in string.digits,
    "end_of_file": lambda char: False,
    "end_of_line": lambda char: char in "\n\v\f\r",
    "graph": _is_visible,
    "lower": str.islower,
    "newline": lambda char: char == "\n",
    "period": lambda char: char in ".?!",
    "print": _is_printable,
    "prolog_atom_start": lambda char: char.isalpha() and not char.isupper(),
    "prolog_identifier_continue": lambda char: _is_alphanumeric(char) or char == "_",
    "prolog_var_start": lambda char: char.isupper() or char == "_",
    "punct": lambda char: _is_visible(char) and not _is_alphanumeric(char),
    "quote": lambda char: char in "'\"`",
    "space": _is_space,
    "upper": str.isupper,
    "white": lambda char: char in " \t",
}

# Types with an argument, and what it is for a character: a weight, another character or nothing.
_MAPPINGS: dict[str, Callable[[str], int | str | None]] = {
    "digit": lambda char: int(char) if char in string.digits else None,
    "xdigit": lambda char: int(char, 16) if char in string.hexdigits else None,
    "lower": lambda char: upper(char) if char.islower() else None,
    "upper": lambda char: lower(char) if char.isupper() else None,
    "to_lower": upper,
    "to_upper": lower,
}


_ONLY_ASCII = ("ascii", "digit", "end_of_line", "newline", "period", "quote", "white", "xdigit")


def _character(term: Term) -> str:
    return character(term.text if type(term) is String else term)


def _character_type(make: Callable[[str], Term], context: Context, char: Term, kind: Term) -> Rows:
    if type(kind) is Var:
        raise unbound_error() if type(char) is Var else unsupported("with the type unbound")
    if type(kind) is str and kind in _CLASSES:
        name, argument = kind, None
    elif type(kind) is Struct and kind.name in _MAPPINGS and len(kind.args) == 1:
        name, argument = kind.name, deref(kind.args[0])
    else:
        raise type_error("char_type", kind)
    wanted = None
    if argument is not None and type(argument) is not Var and not name.endswith("digit"):
        wanted = _character(argument)
    if wanted is not None and name.startswith("to_"):
        recased = lower(wanted) if name == "to_lower" else upper(wanted)
        if type(char) is Var or _character(char) == recased:
            yield make(recased) if type(char) is Var else None, None
            return
    if type(char) is not Var:
        candidates: Iterable[str] = _character(char)
    elif wanted is not None:
        candidates = dict.fromkeys((lower(wanted), upper(wanted)))
    else:
        candidates = map(chr, range(128 if name in _ONLY_ASCII else sys.maxunicode + 1))
    for candidate in candidates:
        context.spend()
        found = make(candidate) if type(char) is Var else None
        if argument is None:
            if _CLASSES[name](candidate):
                yield found, None
        elif (value := _MAPPINGS[name](candidate)) is not None:
            if wanted is None:
                yield found, Struct(name, (make(value) if type(value) is str else value,))
            elif value == wanted:
                yield found, None


relation("char_type/2")(partial(_character_type, str))
relation("code_type/2")(partial(_character_type, ord))
