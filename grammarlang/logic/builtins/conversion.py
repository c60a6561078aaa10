"""Conversions between atoms, strings, numbers and lists of characters."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from grammarlang.logic.builtins.registry import Context, deterministic, optional_integer
from grammarlang.logic.builtins.spelling import (
    Maker,
    character,
    new_atom,
    new_chars,
    new_codes,
    new_string,
    parse_number,
    spell,
    text_of,
)
from grammarlang.logic.errors import other_error, type_error, unbound_error
from grammarlang.logic.terms import String, Struct, Term, Var


def _new_number(context: Context, text: str) -> Term:
    number = parse_number(text.lstrip())
    if number is None:
        wording = "{} was given text that is not a number"
        raise other_error("syntax_error", "illegal_number", wording, String(text))
    return number


def _new_constant(context: Context, text: str) -> Term:
    number = parse_number(text)
    return new_atom(context, text) if number is None else number


def _convert(
    make_left: Maker, make_right: Maker, context: Context, left: Term, right: Term
) -> bool:
    if type(left) is Var:
        return context.unify(left, make_left(context, text_of(context, right)))
    text = (
        text_of(context, left)
        if make_left is new_string or make_right is new_string
        else spell(left)
    )
    if type(right) is Var or context.variables(right):
        return context.unify(right, make_right(context, text))
    return text == text_of(context, right)


for _name, _makers in {
    "atom_codes": (new_atom, new_codes),
    "atom_chars": (new_atom, new_chars),
    "atom_string": (new_atom, new_string),
    "string_codes": (new_string, new_codes),
    "string_chars": (new_string, new_chars),
    "string_to_atom": (new_string, new_atom),
    "name": (_new_constant, new_codes),
}.items():
    deterministic(f"{_name}/2")(partial(_convert, *_makers))


def _convert_number(make: Maker, context: Context, number: Term, text: Term) -> bool:
    if type(number) is not Var and isinstance(number, str | String | Struct):
        raise type_error("number", number)
    if type(number) is Var or not context.variables(text):
        return context.unify(number, _new_number(context, text_of(context, text)))
    return context.unify(text, make(context, spell(number)))


deterministic("number_codes/2")(partial(_convert_number, new_codes))
deterministic("number_chars/2")(partial(_convert_number, new_chars))


@deterministic("atom_number/2")
def atom_number(context: Context, text: Term, number: Term) -> bool:
    if type(text) is Var:
        if isinstance(number, str | String | Struct):
            raise type_error("number", number)
        return context.unify(text, new_atom(context, spell(number)))
    if not isinstance(text, str | String):
        raise type_error("atom", text)
    found = parse_number(spell(text))
    return found is not None and context.unify(number, found)


@deterministic("number_string/2")
def number_string(context: Context, number: Term, text: Term) -> bool:
    if type(text) is Var:
        return _convert_number(new_string, context, number, text)
    found = parse_number(text_of(context, text))
    return found is not None and context.unify(number, found)


@deterministic("text_to_string/2")
def text_to_string(context: Context, text: Term, string: Term) -> bool:
    if type(text) is Var:
        raise unbound_error()
    return _convert(new_string, new_string, context, text, string)


@deterministic("char_code/2")
def char_code(context: Context, char: Term, code: Term) -> bool:
    number = optional_integer(code)
    if type(char) is Var:
        if number is None:
            raise unbound_error()
        return context.unify(char, character(number))
    if type(char) is not str:
        raise type_error("character", char)
    return context.unify(code, ord(character(char)))


def upper(char: str) -> str:
    """Prolog maps case one character to one: the capital of `ß` is not `SS`."""
    return char.upper() if len(char.upper()) == 1 else char


def lower(char: str) -> str:
    return char.lower()[0]


def _recase(
    change: Callable[[str], str], make: Maker, context: Context, text: Term, result: Term
) -> bool:
    original = spell(text)
    context.spend(len(original) // 4)
    changed = "".join(map(change, original))
    if type(result) is Var:
        return context.unify(result, make(context, changed))
    return spell(result) == changed


deterministic("upcase_atom/2")(partial(_recase, upper, new_atom))
deterministic("downcase_atom/2")(partial(_recase, lower, new_atom))
deterministic("string_upper/2")(partial(_recase, upper, new_string))
deterministic("string_lower/2")(partial(_recase, lower, new_string))
