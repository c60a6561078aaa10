"""The predicates that SWI-Prolog has built in or autoloads, whether or not the solver runs them."""

from __future__ import annotations

from functools import cache

from grammarlang.logic.builtins.signatures import PRINTING, RESERVED
from grammarlang.logic.terms import Functor


def is_known_predicate(functor: Functor) -> bool:
    if functor in RESERVED or functor in PRINTING or (functor.name == "call" and functor.arity):
        return True
    return str(functor.arity) in _arities().get(functor.name, "").split(",")


@cache
def _arities() -> dict[str, str]:
    """Each line of the file is a name, a space and its arities, such as `append 1,2,3`."""
    from pathlib import Path  # Slow to import, and most grammars never get here.

    text = Path(__file__).with_name("known_predicates.txt").read_text(encoding="utf-8")
    return dict(line.rsplit(" ", 1) for line in text.splitlines())
