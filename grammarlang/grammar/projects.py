"""Which files are grammars in their own right, and which are parts of others."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from grammarlang.errors import GrammarError
from grammarlang.grammar.files import Files
from grammarlang.grammar.grammar import Grammar
from grammarlang.grammar.loading import load_grammar, reload_grammar, resolve_path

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


@dataclass
class Memory:
    """The last that was read of each file, so that a later `Projects` reads only what changed."""

    grammars: dict[str, Grammar] = field(default_factory=dict)
    directives: dict[str, tuple[str, str]] = field(default_factory=dict)  # a text, and its own


class Projects:
    """Finds the whole grammars that files belong to, loading as few as it can."""

    def __init__(self, files: Files, memory: Memory | None = None) -> None:
        self._files = files
        self._memory = memory or Memory()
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
            known = self._memory.directives.get(name)
            if known is None or known[0] != text:
                found = _DIRECTIVE.findall(text) if ":-" in text or "?-" in text else []
                known = self._memory.directives[name] = text, os.path.normcase("\n".join(found))
            self._directives[name] = known[1]
        return self._directives[name]

    def _load(self, name: str, identity: str) -> Grammar:
        if identity not in self._grammars:
            grammar = self._memory.grammars.get(name)
            if grammar is None or not self._is_current(grammar):
                grammar = (
                    reload_grammar(grammar, self._files)
                    if grammar
                    else load_grammar(name, self._files)
                )
            self._grammars[identity] = self._memory.grammars[name] = grammar
        return self._grammars[identity]

    def _is_current(self, grammar: Grammar) -> bool:
        files = self._files
        try:
            if any(files.read(source.name).text != source.text for source in grammar.sources):
                return False
        except GrammarError:
            return False
        for load in grammar.loads:
            if load.target.path is not None and not load.target.alias:
                name = resolve_path(load.target.path, grammar.span(load.clause).source.name, files)
                was = load.source and files.identity(load.source.name)
                if (name and files.identity(name)) != was or (load.failure and name):
                    return False
        return True
