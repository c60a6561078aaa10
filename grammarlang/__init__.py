"""Check, explore and run natural-language grammars written as Prolog terms.

The names in `__all__` are the whole public interface. Every submodule is private.
"""

from typing import TYPE_CHECKING

from grammarlang.errors import GrammarError

if TYPE_CHECKING:
    from grammarlang.api import Finding, Grammar, Parse, Tree, load, loads

__all__ = ["Finding", "Grammar", "GrammarError", "Parse", "Tree", "load", "loads"]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Imported on first use, so that the command line does not pay for it.
        from importlib import import_module

        if name not in __dir__():
            raise AttributeError(f"module 'grammarlang' has no attribute {name!r}")
        module = "grammarlang.api" if name in __all__ else "grammarlang.version"
        return getattr(import_module(module), name)
