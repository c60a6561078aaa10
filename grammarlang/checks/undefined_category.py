from __future__ import annotations

from collections.abc import Iterator

from grammarlang.analysis.start import category_speller
from grammarlang.analysis.usage import Use, callers, gap_supply, rich_rules, uses_of
from grammarlang.checks.finding import Check, Finding, Fix, Related, replacing
from grammarlang.grammar.grammar import Grammar, fact
from grammarlang.grammar.steps import GAP_OPERATORS
from grammarlang.logic.terms import Functor, arguments, functor_of, subterms
from grammarlang.syntax.writer import write_atom
from grammarlang.wording import counted, listed

# Suggestions cost time, and past this many names the cause is not spelling.
_MAX_SPELLED = 500


def _find(grammar: Grammar) -> Iterator[Finding]:
    missing = [each for each in callers(grammar) if each not in grammar.definitions]
    missing = [each for each in missing if not _may_be_supplied(grammar, each)]
    for number, (category, uses) in enumerate(uses_of(grammar, missing).items()):
        nearest = _nearest(grammar, category, number < _MAX_SPELLED)
        for use in uses:
            # A library that we cannot read may define categories for DCG rules.
            if use.rule.has_gaps or not grammar.has_unknown_library:
                yield _finding(grammar, use, nearest)


def _may_be_supplied(grammar: Grammar, category: Functor) -> bool:
    supply = gap_supply(grammar)
    return (
        grammar.is_open(category)
        or category in supply.categories
        or (supply.anything and category in _passed_as_attributes(grammar))
        or category.name in _named_in_broken_gap_rules(grammar)
    )


@fact
def _passed_as_attributes(grammar: Grammar) -> set[Functor | None]:
    terms = [helper.clause.node for helpers in grammar.helpers.values() for helper in helpers]
    passed = [node.term for node in terms if node]
    for rule in rich_rules(grammar):
        for node in (rule.head, *[step.node for step in rule.steps]):
            passed += arguments(node.term)
    return set(map(functor_of, subterms(passed)))


@fact
def _named_in_broken_gap_rules(grammar: Grammar) -> set[str]:
    named = (broken.remains.names for broken in grammar.broken)
    return {name for names in named if not names.isdisjoint(GAP_OPERATORS) for name in names}


@fact
def _by_name(grammar: Grammar) -> dict[str, list[Functor]]:
    by_name: dict[str, list[Functor]] = {}
    for category in grammar.definitions:
        by_name.setdefault(category.name, []).append(category)
    return by_name


def _nearest(grammar: Grammar, category: Functor, may_spell: bool) -> list[Functor]:
    """The categories with the same name, or else with the nearest one."""
    name: str | None = category.name
    if may_spell and name not in _by_name(grammar):
        name = category_speller(grammar).nearest(category.name)
    return _by_name(grammar).get(name or "", [])


def _finding(grammar: Grammar, use: Use, nearest: list[Functor]) -> Finding:
    category, clause, node = use.step.category, use.rule.clause, use.step.node
    span, whole = grammar.name_span(clause, node), grammar.node_span(clause, node)
    name = write_atom(category.name)
    message = f"No rule defines {name}."
    related: list[Related] = []
    fixes: list[Fix] = []
    helpers = grammar.helpers.get(category)
    if nearest and nearest[0].name == category.name:
        arities = listed([str(each.arity) for each in nearest], "or")
        given = counted(category.arity, "attribute")
        message = (
            f"No rule defines {category}. Here {name} has {given}, but its rules have {arities}."
        )
        related = [_definition(grammar, each, str(each)) for each in nearest]
    elif helpers:
        message += f" It is a helper: call it as {{{whole.text}}}, or define it with ---> instead."
        place = grammar.name_span(helpers[0].clause, helpers[0].head)
        related = [Related(place, f"{name} is defined here, as a helper")]
        fixes = [replacing(whole, f"{{{whole.text}}}", "Call it as a goal")]
    elif node.form == "operator" and category.name in GAP_OPERATORS and not use.rule.has_gaps:
        message = f"{name} is a gap operator only in a ---> rule, and this one has -->."
    elif nearest:
        suggested = write_atom(nearest[0].name)
        message += f" Did you mean {suggested}?"
        related = [_definition(grammar, nearest[0], suggested)]
        fixes = [replacing(span, suggested, f"Change to {suggested}")]
    elif category.arity == 0:
        message += f" Add one, or write [{name}] if it is a word."
    else:
        message += f" Add one, or declare it with % @external {name}/{category.arity}."
    if category.arity == 0:
        fixes.append(replacing(whole, f"[{name}]", f"Make it the word [{name}]"))
    return Finding(CHECK, span, message, category, tuple(related), tuple(fixes))


def _definition(grammar: Grammar, category: Functor, label: str) -> Related:
    rule = grammar.definitions[category][0]
    return Related(grammar.name_span(rule.clause, rule.head), f"{label} is defined here")


CHECK = Check(
    code="undefined-category",
    severity="error",
    summary="A rule uses a category that no rule defines.",
    explanation="""\
The use can never match, so every parse through it fails. Look for a misspelling, a word written
without its square brackets, or the wrong number of attributes: `np` and `np(Num)` are different
categories.

A category that a gap supplies needs no rule. For one that is defined elsewhere, write
`% @external name/arity`.""",
    bad="""\
s ---> pnuon, [sleeps].
pnoun ---> [mary].
""",
    good="""\
s ---> pnoun, [sleeps].
pnoun ---> [mary].
""",
    run=_find,
)
