"""The tables of built-ins, complete: importing a family is what enters it in them."""

from grammarlang.logic.builtins import comparison, control, lists
from grammarlang.logic.builtins.registry import DETERMINISTIC, EXPANSIONS, RELATIONS

FAMILIES = (comparison, control, lists)

__all__ = ["DETERMINISTIC", "EXPANSIONS", "RELATIONS"]
