"""All the checks, in the manual's order."""

from __future__ import annotations

from grammarlang.checks import cyclic_unary, left_recursion, link, syntax_error, undefined_category
from grammarlang.checks.finding import Check

CHECKS: dict[str, Check] = {
    module.CHECK.code: module.CHECK
    for module in (syntax_error, undefined_category, left_recursion, cyclic_unary, link)
}

# `link` is information, and is given only when asked for.
DEFAULT_CODES = frozenset(CHECKS) - {"link"}
