"""From any notation to any other, by way of `.mg`."""

from __future__ import annotations

from collections.abc import Callable

from grammarlang.errors import GrammarError
from grammarlang.grammar.grammar import Grammar
from grammarlang.grammar.loading import grammar_from_text
from grammarlang.rewrite.notations.nltk_cfg import from_nltk, looks_like_nltk, to_nltk
from grammarlang.rewrite.notations.plain import Converted
from grammarlang.rewrite.notations.prolog import to_prolog
from grammarlang.rewrite.notations.prolog_facts import from_facts, looks_like_facts
from grammarlang.rewrite.notations.textbook import from_textbook, looks_like_textbook

IMPORTERS: dict[str, Callable[[str, str], Converted]] = {
    "nltk": from_nltk,
    "prolog-facts": lambda text, file: from_facts(grammar_from_text(text, file)),
    "ebnf": from_textbook,
    "mg": lambda text, _: Converted(text, []),
}
EXPORTERS: dict[str, Callable[[Grammar], Converted]] = {"prolog": to_prolog, "nltk": to_nltk}


def notation_of(text: str, file: str) -> str:
    """A key of `IMPORTERS`. Raises `GrammarError`."""
    if looks_like_nltk(text):
        return "nltk"
    grammar = grammar_from_text(text, file)
    if looks_like_facts(grammar):
        return "prolog-facts"
    if len(grammar.rules) > len(grammar.broken) or (
        grammar.rules and file.endswith((".mg", ".pl"))
    ):
        return "mg"
    if looks_like_textbook(text):
        return "ebnf"
    if not text.strip():
        raise GrammarError(f"{file} is empty.")
    raise GrammarError(f"{file} has no rules in a known notation. Name one with --from to see why.")


def convert(text: str, file: str, source: str | None = None, target: str = "mg") -> Converted:
    """Raises `GrammarError`."""
    source = source or notation_of(text, file)
    if source == target == "mg":
        raise GrammarError(f"{file} is a .mg grammar already. Add --to prolog or --to nltk.")
    imported = IMPORTERS[source](text, file)
    if target == "mg":
        return imported
    exported = EXPORTERS[target](grammar_from_text(imported.text, file))
    return Converted(exported.text, imported.notes + exported.notes)
