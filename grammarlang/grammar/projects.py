"""Which files are grammars in their own right, and which are parts of others."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from grammarlang.errors import GrammarError
from grammarlang.grammar.files import Files
from grammarlang.grammar.grammar import Grammar
from grammarlang.grammar.loading import load_grammar

_MAX_NEIGHBOURS = 200
_SKIPPED_FOLDERS = ("node_modules", "__pycache__", "site-packages")
_DIRECTIVE = re.compile(r"(?:^|(?<=[\r.]))[ \t]*[:?]-(?:[^.]|\.(?=\S)){0,2000}", re.MULTILINE)


def grammars_under(folder: str) -> list[str]:
    """The `.mg` files in a folder and its subfolders, hidden ones aside."""
    files = Files()
    found = []
    for parent, folders, _ in os.walk(folder):
        folders[:] = sorted(
            name for name in folders if not name.startswith(".") and name not in _SKIPPED_FOLDERS
        )
        found += files.grammars_in(parent)
    return found


def neighbours(name: str, files: Files) -> list[str]:
    """The grammars most likely to load a file: those beside it, and in the folder above."""
    folder = Path(name).parent
    above = os.path.normpath(folder / "..")
    return [*files.grammars_in(str(folder)), *files.grammars_in(above)][:_MAX_NEIGHBOURS]


class Projects:
    """Finds the whole grammars that files belong to, loading as few as it can."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._directives: dict[str, str] = {}
        self._grammars: dict[str, Grammar] = {}

    def wholes_of(self, name: str, candidates: Iterable[str]) -> list[Grammar]:
        """The outermost grammars among the candidates that load a file, or else its own.

        Of files that load each other, the earliest candidate counts as outermost.
        Raises `GrammarError`.
        """
        by_identity = {self._files.identity(each): each for each in candidates}
        own = self._files.identity(name)
        by_identity[own] = name
        loading = [own]
        for inner in loading:
            loaders = self._loaders_of(inner, by_identity)
            loading += [each for each in loaders if each not in loading]
        wholes: list[Grammar] = []
        for identity in filter(loading.__contains__, by_identity):
            if not any(self.contains(whole, identity) for whole in wholes):
                grammar = self._load(by_identity[identity], identity)
                wholes = [each for each in wholes if not self.contains(grammar, each.name)]
                wholes.append(grammar)
        return wholes

    def contains(self, grammar: Grammar, name: str) -> bool:
        identity = self._files.identity(name)
        return any(self._files.identity(source.name) == identity for source in grammar.sources)

    def _loaders_of(self, inner: str, candidates: dict[str, str]) -> Iterator[str]:
        stem = os.path.normcase(Path(candidates[inner]).stem)
        for identity, name in candidates.items():
            with suppress(GrammarError):
                if identity == inner or stem not in self._directive_text(name):
                    continue
                if self.contains(self._load(name, identity), inner):
                    yield identity

    def _directive_text(self, name: str) -> str:
        if name not in self._directives:
            self._directives[name] = ""
            text = self._files.read(name).text
            if ":-" in text or "?-" in text:
                self._directives[name] = os.path.normcase("\n".join(_DIRECTIVE.findall(text)))
        return self._directives[name]

    def _load(self, name: str, identity: str) -> Grammar:
        if identity not in self._grammars:
            self._grammars[identity] = load_grammar(name, self._files)
        return self._grammars[identity]
