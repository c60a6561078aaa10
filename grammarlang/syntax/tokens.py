"""Text to tokens, and where a clause ends. Neither depends on the operators."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal, TypeAlias, cast

from grammarlang.syntax.literals import ESCAPE

Kind: TypeAlias = Literal[
    "name", "quoted", "variable", "number", "string", "codes", ",", "|",
    "functor", "(", ")", "[", "]", "{", "}", "end", "comment", "bad",
]  # fmt: skip

CLOSER_OF: dict[str, str] = {"functor": ")", "(": ")", "[": "]", "{": "}"}
CLOSERS = frozenset(CLOSER_OF.values())
CURLY_QUOTES = "‘’‚‛“”„‟´"

_SPACE = r"\s\x1a\ufeff"  # Ctrl-Z and byte-order marks are left by editors
_SYMBOL = r"[-+*/\\^<>=~:.?@#&$]"
_FULL_STOP = rf"\.(?![^{_SPACE}%])"
_WORD_CHARACTER = rf"[^\x00-/:-@\[-^`{{-\x7f{_SPACE}]"  # every non-ASCII one, sorted out later
_NUMBER = (
    rf"0'(?:{ESCAPE}|''|[^\r\n])|0x[0-9a-fA-F]+(?:_[0-9a-fA-F]+)*|0o[0-7]+|0b[01]+"
    r"|(?:[2-9]|[12][0-9]|3[0-6])'[0-9a-zA-Z]++(?!')"
    r"|\d++(?:r\d+|\.\d++(?:Inf|NaN|[eE][-+]?\d+)?|[eE][-+]?\d+|(?:(?:_\s*+| )\d++)*+)"
)
# Bounded, so that a stray quote cannot make every clause scan the rest of the file.
_MAX_QUOTED_LINES = 500


def _quoted(quote: str, lines: int) -> str:
    line = rf"(?:[^{quote}\\\r\n]++|{quote}{quote}|{ESCAPE})*+"
    return rf"{quote}{line}(?:(?:\r\n?|\n){line}){{0,{lines}}}+{quote}"


def _token_pattern(lines: int) -> re.Pattern[str]:
    atom, string, codes = (_quoted(quote, lines) for quote in "'\"`")
    return re.compile(
        rf"[{_SPACE}]*+(?:(?P<punctuation>[,|()\[\]{{}}])"
        rf"|(?P<plain>[a-zA-Z_][a-zA-Z0-9_]*+(?![^\x00-\x27\x29-\x7f]))|(?P<number>{_NUMBER})"
        rf"|(?P<word>{_WORD_CHARACTER}++)|(?P<end>{_FULL_STOP})|(?P<comment>%[^\r\n]*+|/\*)"
        rf"|(?P<name>{_SYMBOL}++|[!;])|(?P<quoted>{atom})|(?P<string>{string})"
        rf"|(?P<codes>{codes})|(?P<bad>[\s\S]))"
    )


_TOKEN = _token_pattern(_MAX_QUOTED_LINES)
_LAYOUT = re.compile(rf"(?:[{_SPACE}]++|%[^\r\n]*+)*+")
_UP_TO_FULL_STOP = re.compile(
    rf"(?:[a-zA-Z_]\w*+|[\s,|()\[\]{{}}]++|(?!{_FULL_STOP}|/\*){_SYMBOL}++|%[^\r\n]*+|{_NUMBER}|"
    + "|".join(_quoted(quote, _MAX_QUOTED_LINES) for quote in "'\"`")
    + r"|[^'\"`./])*+"
)
_COMMENT_MARK = re.compile(r"/\*|\*/")
_LINE_OPENING_A_RULE = re.compile(r"(?<=[\r\n])[ \t]*+[a-z]\w*+[^\r\n%]{0,200}?-->")


class Token:
    """A `functor` token is a name with its opening bracket, which its `text` leaves out.

    Once brackets are matched, an opening token holds the `items` inside, and its `closer`.
    """

    __slots__ = ("closer", "end", "items", "kind", "start", "text", "type")

    closer: Token
    items: list[Token]
    type: str  # the terminal, as Lark wants it

    def __init__(self, kind: Kind, text: str, start: int, end: int) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end


class Scanner:
    def __init__(self, text: str) -> None:
        self.text = text
        # Whether some comment's end was settled by text far after it.
        self.looked_far_ahead = False

    def skip_layout(self, position: int) -> int:
        """The next offset that is neither space nor a closed comment."""
        while True:
            position = cast(re.Match[str], _LAYOUT.match(self.text, position)).end()
            end = self._comment_end(position) if self.text.startswith("/*", position) else None
            if end is None:
                return position
            position = end

    def clause_end(self, position: int) -> int | None:
        """The offset after the next full stop, or None if a quote, comment or the text ends it."""
        while True:
            position = cast(re.Match[str], _UP_TO_FULL_STOP.match(self.text, position)).end()
            if self.text.startswith(".", position):
                return position + 1
            end = self._comment_end(position) if self.text.startswith("/*", position) else None
            if end is None:
                return None
            position = end

    def tokens(self, position: int = 0, *, one_line_quotes: bool = False) -> Iterator[Token]:
        """All tokens from here on, comments too. What cannot be one is a `bad` token."""
        text = self.text
        next_token = (_token_pattern(0) if one_line_quotes else _TOKEN).match
        while found := next_token(text, position):
            group: Any = found.lastgroup
            piece: Any = found[group]
            position = found.end()
            start = position - len(piece)
            if group == "punctuation":
                yield Token(piece, piece, start, position)
                continue
            if group == "plain":  # an ASCII word with no bracket after it
                yield Token("name" if piece >= "a" else "variable", piece, start, position)
                continue
            kind: Kind = group
            if group == "word":
                if piece.isascii():
                    kind = "name" if piece[0].islower() else "variable"
                else:
                    kind, piece = _first_unicode_token(text[start : min(position, start + 4096)])
                    position = start + len(piece)
            elif piece == "/*":
                end = self._comment_end(start)
                if end is None:
                    kind = "bad"
                    resume = _LINE_OPENING_A_RULE.search(text, start)
                    end = resume.start() if resume else len(text)
                position = end
                piece = text[start:end]
            if (kind == "name" or kind == "quoted") and text.startswith("(", position):
                kind = "functor"
                position += 1
            yield Token(kind, piece, start, position)

    def _comment_end(self, start: int) -> int | None:
        """Comments nest, as in SWI-Prolog. If they do not balance, the first `*/` closes."""
        if self._last_comment_close < start + 2:
            return None
        end = self.text.index("*/", start + 2) + 2
        if self.text.find("/*", start + 2, end - 2) < 0:
            return end
        self.looked_far_ahead = True
        return self._balanced_comments.get(start, end)

    @cached_property
    def _last_comment_close(self) -> int:
        return self.text.rfind("*/")

    @cached_property
    def _balanced_comments(self) -> dict[int, int]:
        ends = {}
        open_comments = []
        for mark in _COMMENT_MARK.finditer(self.text):
            if mark.group() == "/*":
                open_comments.append(mark.start())
            elif open_comments:
                ends[open_comments.pop()] = mark.end()
        return ends


def continues_a_name(character: str) -> bool:
    return ("a" + character).isidentifier() or character in "\u200c\u200d"


def _first_unicode_token(run: str) -> tuple[Kind, str]:
    """Splits a run of non-ASCII characters, whose classes regular expressions do not know."""
    first = run[0]
    if first == "_" or first.isidentifier():
        kind: Kind = "variable" if first == "_" or first.isupper() else "name"
        belongs = continues_a_name
    elif _is_symbol(first):
        kind, belongs = "name", _continues_a_symbol
    else:
        return "bad", first
    length = next((index for index, each in enumerate(run) if not belongs(each)), len(run))
    return kind, run[:length]


def _is_symbol(character: str) -> bool:
    return character.isprintable() and not character.isalnum() and character not in CURLY_QUOTES


def _continues_a_symbol(character: str) -> bool:
    return not character.isascii() and (_is_symbol(character) or character == "\u200d")
