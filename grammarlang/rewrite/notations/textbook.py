"""Rules as books print them, `NP → (DET) ADJ* N`, and BNF or EBNF, which have `::=` or `=`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from grammarlang.logic.terms import NIL, Term
from grammarlang.rewrite.notations.plain import Converted, Line, Output, lines_of, sequence, word
from grammarlang.rewrite.writing import joined
from grammarlang.wording import listed

_ARROW = r"(?P<arrow>[-–—=]{1,4}>|[→⟶⇒➝➔]|::=|:=|=)"
_HEAD = re.compile(rf"(?:\(?\d+[a-z]?[.)]\s+)?(?P<head><[^<>]+>|[^\s|;#%(){{}}\[\]]+?)\s*{_ARROW}")
_COMMENT = re.compile(r"(?:#|%|//)(.*)|\(\*(.*)\*\)")
_TOKEN = re.compile(
    r"(?P<space>\s*+)(?:(?:[#%]|//)(?P<comment>\s.*)|\(\*(?P<aside>\s.*?)\*\)"
    r"|(?P<quoted>'[^']*'(?!\w)|\"[^\"]*\"|“[^”]*”|‘[^’]*’)|(?P<angled><\w[^<>]*>)"
    r"|(?P<mark>[|;,(){}\[\]*+?⁺∗])|(?P<symbol>[^\s|;,(){}\[\]*+?⁺∗]+))"
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_REPEATS = {"*": "*", "∗": "*", "+": "+", "⁺": "+", "?": "?"}
_NOTHING = ("ε", "ϵ", "λ", "∅", "Ø", "ø", "epsilon")
_DEEPEST = 100


class _Token(NamedTuple):
    kind: str  # symbol, quoted, angled or mark
    text: str
    is_glued: bool  # to the token before it


@dataclass
class _Rule:
    line: Line
    head: str
    is_ebnf: bool
    tokens: list[_Token] = field(default_factory=list)
    remark: str = ""


@dataclass
class _Bracket:
    """What has been read since a bracket opened."""

    opener: str
    alternatives: list[list[Term]] = field(default_factory=lambda: [[]])


def looks_like_textbook(text: str) -> bool:
    return any(_HEAD.match(line.text) for line in lines_of(text, ""))


def from_textbook(text: str, file: str) -> Converted:
    entries = list(_entries(lines_of(text, file)))
    rules = [each for each in entries if isinstance(each, _Rule)]
    heads = dict.fromkeys(rule.head for rule in rules)
    notes = [note for rule in rules if (note := _settle_marks(rule))]
    undefined = dict.fromkeys(each for rule in rules for each in _undefined_categories(rule, heads))
    out = Output(file, [*heads, *undefined])
    reader = _BodyReader(out)
    for entry in entries:
        if isinstance(entry, _Rule):
            reader.write(entry)
        elif entry is None:
            out.blank()
        else:
            out.comment(entry)
    reader.write_repetitions()
    if undefined:
        notes.append(f"Read as categories, though they have no rules: {listed(list(undefined))}.")
    if capitalised := [each for each in reader.bare_words if each != each.lower()]:
        notes.append(f"Read as words, since they have no rules: {listed(capitalised)}.")
    letters = {head for head in heads if len(head) == 1 and head.isupper()}
    if glued := [each for each in capitalised if not letters.isdisjoint(each[1:])]:
        notes.append(f"If {glued[0]} is several symbols, write it as {' '.join(glued[0])}.")
    return Converted(out.text(out.names[rules[0].head] if rules else None), notes)


def _entries(lines: list[Line]) -> Iterator[_Rule | str | None]:
    """Rules, comments and blank lines. A rule may still grow after it is given."""
    rule = None
    for line in lines:
        if not line.text:
            yield None
        elif comment := _COMMENT.fullmatch(line.text):
            yield comment[1] or comment[2] or ""
        elif head := _HEAD.match(line.text):
            name = head["head"][1:-1] if re.fullmatch("<.+>", head["head"]) else head["head"]
            rule = _Rule(line, name, head["arrow"].endswith("="))
            _add_tokens(rule, line.text[head.end() :])
            yield rule
        elif rule and (arrow := re.match(_ARROW, line.text)):
            _add_tokens(rule, "| " + line.text[arrow.end() :])
        elif rule and _goes_on(rule, line):
            _add_tokens(rule, " " + line.text)
        elif re.search(_ARROW, line.text):
            raise line.error("Only one category can stand before the arrow.")
        else:
            raise line.error("A rule looks like this: S → NP VP. A comment starts with #.")


def _goes_on(rule: _Rule, line: Line) -> bool:
    marks = [token.text if token.kind == "mark" else "" for token in rule.tokens]
    if line.text[0] in "|;" or sum(map(marks.count, _CLOSERS)) > sum(map(marks.count, ")]}")):
        return True
    if re.search(_ARROW, re.sub("'[^']*'|\"[^\"]*\"", "", line.text)):
        return False
    return marks[-1:] != [";"] if rule.is_ebnf else marks[-1:] in (["|"], [";"], [","])


def _add_tokens(rule: _Rule, text: str) -> None:
    for found in _TOKEN.finditer(text):
        kind = found.lastgroup or ""
        if kind in ("comment", "aside"):
            rule.remark += found[kind]
        else:
            inner = found[kind][1:-1] if kind in ("quoted", "angled") else found[kind]
            rule.tokens.append(_Token(kind, inner, not found["space"] and found.start() > 0))


def _settle_marks(rule: _Rule) -> str | None:
    """Drops what ends the rule, and makes words of the marks that are no operators."""
    tokens = rule.tokens
    if tokens and (
        tokens[-1][:2] == ("mark", ";") or (rule.is_ebnf and tokens[-1][:2] == ("symbol", "."))
    ):
        tokens.pop()
    elif tokens and tokens[-1].kind == "symbol" and tokens[-1].text.count(".") == 1:
        last = tokens.pop()
        if last.text != "." or not last.is_glued:
            tokens.append(last._replace(text=last.text.removesuffix(".") or "."))
    note = None
    for start, stop in _alternatives(tokens):
        first, last = tokens[start], tokens[stop - 1]
        # In `F → ( E )` the brackets are words: nobody makes all of an alternative optional so.
        inner = [each.text for each in tokens[start + 1 : stop - 1] if each.kind == "mark"]
        is_spaced = stop - start > 2 and not tokens[start + 1].is_glued and not last.is_glued
        if (
            (first[:2], last[:2]) == (("mark", "("), ("mark", ")"))
            and is_spaced
            and ")" not in inner
            and not rule.is_ebnf
        ):
            tokens[start], tokens[stop - 1] = (
                first._replace(kind="quoted"),
                last._replace(kind="quoted"),
            )
            note = f"Line {rule.line.number}: the brackets with spaces inside were read as words."
    for index, token in enumerate(tokens):
        before = tokens[index - 1] if index else None
        follows_item = before and (before.kind != "mark" or before.text in ")]}")
        if (
            token.kind == "mark"
            and token.text in _REPEATS
            and not (follows_item and token.is_glued)
        ):
            tokens[index] = token._replace(kind="quoted")
    return note


def _alternatives(tokens: list[_Token]) -> Iterator[tuple[int, int]]:
    """The stretches between the marks that separate alternatives."""
    start = 0
    for index, token in enumerate([*tokens, _Token("mark", "|", False)]):
        if token.kind == "mark" and token.text in "|;":
            if start < index:
                yield start, index
            start = index + 1


def _undefined_categories(rule: _Rule, heads: dict[str, None]) -> Iterator[str]:
    """`ADJ` is one wherever it stands, and `Adj` is if it stands beside a category."""

    def is_surely_one(token: _Token) -> bool:
        is_upper = token.text.isupper() and token.text != "I"
        return token.kind == "angled" or (
            token.kind == "symbol" and (token.text in heads or is_upper)
        )

    for start, stop in _alternatives(rule.tokens):
        tokens = [each for each in rule.tokens[start:stop] if each.text not in _NOTHING]
        has_category = any(map(is_surely_one, tokens))
        for token in tokens:
            is_capitalised = (
                token.kind == "symbol" and token.text[0].isupper() and token.text != "I"
            )
            if token.text not in heads and (
                is_surely_one(token) or (has_category and is_capitalised)
            ):
                yield token.text


class _BodyReader:
    def __init__(self, out: Output) -> None:
        self._out = out
        self._repetitions: dict[object, tuple[str, list[list[Term]]]] = {}
        self.bare_words: dict[str, None] = {}

    def write(self, rule: _Rule) -> None:
        alternatives = self._read(rule)
        for body in alternatives:
            self._out.rule(
                self._out.names[rule.head], body, rule.remark * (body is alternatives[-1])
            )

    def write_repetitions(self) -> None:
        for name, alternatives in self._repetitions.values():
            self._out.blank()
            self._out.rule(name, [])
            for body in filter(None, alternatives):
                self._out.rule(name, [*body, name])

    def _read(self, rule: _Rule) -> list[list[Term]]:
        brackets = [_Bracket("")]
        tokens = [*rule.tokens, _Token("mark", "", False)]
        for index, token in enumerate(rule.tokens):
            bracket, following = brackets[-1], tokens[index + 1]
            repeat = _REPEATS.get(following.text, "") if following.kind == "mark" else ""
            if token.kind != "mark":
                bracket.alternatives[-1] += self._repeated(rule, [self._symbol(token)], repeat)
            elif token.text in _CLOSERS:
                brackets.append(_Bracket(token.text))
                if len(brackets) > _DEEPEST:
                    raise rule.line.error(f"Brackets are nested past the limit of {_DEEPEST}.")
            elif token.text in ")]}":
                if _CLOSERS.get(bracket.opener) != token.text:
                    raise rule.line.error(
                        f"Nothing opens this {token.text}. For the word, write '{token.text}'."
                    )
                meanings = {"[": "?", "{": "*"} if rule.is_ebnf else {"[": "?", "(": "?"}
                brackets.pop()
                repeat = repeat or meanings.get(bracket.opener, "")
                brackets[-1].alternatives[-1] += self._repeated(rule, bracket.alternatives, repeat)
            elif token.text in "|;" or (token.text == "," and self._comma_separates(rule, bracket)):
                bracket.alternatives.append([])
        if brackets[-1].opener:
            opener = brackets[-1].opener
            raise rule.line.error(f"Nothing closes this {opener}. For the word, write '{opener}'.")
        return brackets[0].alternatives

    def _comma_separates(self, rule: _Rule, bracket: _Bracket) -> bool:
        """It does in `{NP, S}` and in `N → cat, dog`. In EBNF it joins."""
        if rule.is_ebnf:
            return False
        if bracket.opener != "{" and any(type(each) is str for each in bracket.alternatives[-1]):
            message = "A comma after a category could mean 'or' or 'then'. Write | or a space."
            raise rule.line.error(message)
        return True

    def _symbol(self, token: _Token) -> list[Term]:
        if token.kind != "quoted" and token.text in self._out.names:
            return [self._out.names[token.text]]
        if token.kind == "symbol":
            if token.text in _NOTHING:
                return []
            self.bare_words[token.text] = None
        return list(map(word, token.text.split()))

    def _repeated(self, rule: _Rule, alternatives: list[list[Term]], repeat: str) -> list[Term]:
        options = list(map(sequence, alternatives))
        if repeat == "?":
            return [joined(";", [*options, NIL]) if NIL not in options else joined(";", options)]
        once = alternatives[0] if len(alternatives) == 1 else [joined(";", options)]
        if not repeat:
            return once
        only = once[0] if len(once) == 1 and type(once[0]) is str else None
        key = only or object()
        if key not in self._repetitions:
            name = f"{only}_star" if only else f"{self._out.names[rule.head]}_more"
            self._repetitions[key] = (self._out.new_name(name), alternatives)
        return [*once * (repeat == "+"), self._repetitions[key][0]]
