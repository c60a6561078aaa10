"""Unreachable and unproductive categories, and unreachable and duplicate rules."""

import pytest

from grammarlang.checks.registry import CHECKS
from tests.checks.fixes import codes_of, findings_of, fixed


def places(text):
    return [(each.code, each.span.line) for each in findings_of(text)]


def test_unreachable_categories():
    text = "% @start s\ns ---> [a].\nspare ---> part.\nspare ---> [c].\npart ---> [b].\n"
    assert places(text) == [("unreachable-category", 3), ("unreachable-category", 5)]


@pytest.mark.parametrize(
    "text",
    [
        "s ---> [a].\n% @accept(other) b",
        "s ---> [a].\n% @reject(other/0) a",
        "s ---> run(other).\nrun(C) ---> C.",
        "s ---> {kind(C)}, C.\nkind(other).",
        "s ---> [W], {phrase(other, [W])}.",
        "s ---> look_ahead(other), [b].",
        "s ---> [a].\nmain(Words) :- phrase(other, Words).",
    ],
)
def test_other_ways_to_be_reached(text):
    assert codes_of(f"% @start s\n{text}\nother ---> [b].\n") == []


def test_a_misspelt_head_is_reported_there_and_only_there():
    text = "s ---> items.\nitems ---> [a], items.\nitmes ---> last.\nlast ---> [z].\n"
    [finding] = findings_of(text)
    assert (finding.span.text, finding.message.endswith("Did you mean items?")) == ("itmes", True)
    assert codes_of(fixed(text)) == []


def test_numbered_names_are_no_slips():
    text = "s ---> list1.\nlist1 ---> [a], list1.\nlist2 ---> [z].\n"
    assert codes_of(text) == ["unproductive-category", "unreachable-category"]


@pytest.mark.parametrize(
    ("text", "blamed"),
    [
        ("s ---> x.\nx ---> [a], x.\nx ---> [b], ( x ; [c], x ).", ["x"]),
        ("s ---> x.\nx ---> [a], y.\ny ---> [b], x.", ["x", "y"]),
        (
            "np ---> [the], nom.\nnom ---> [big], nom.\nnom ---> [a], nom, pp.\npp ---> [on], np.",
            ["nom"],
        ),
        ("x ---> [a], x, y.\ny ---> [b], y.", ["x", "y"]),
    ],
)
def test_only_the_cause_is_unproductive(text, blamed):
    found = [(each.code, each.span.text) for each in findings_of(text)]
    assert found == [("unproductive-category", name) for name in blamed]


@pytest.mark.parametrize(
    "text",
    [
        "x ---> [a], x.\nx ---> [].",
        "x ---> [a], ( x ; [] ).",
        "x ---> [a], optional(x).",
        "x ---> [a], \\+ x.",
        "s ---> [a], reject.\nreject ---> {fail}.",
        "x ---> [a], x, {fail}.",
        "s ---> x // x.\nx ---> [a], x.",
        "% @external x/0\nx ---> [a], x.",
    ],
)
def test_recursion_that_can_end(text):
    assert codes_of(text) == []


PARTS = "\nb ---> [] ; [b].\nc(_) ---> [c].\ntop ---> a(_), b, c(_).\n"


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("a(_) ---> !, [x].", "a(one) ---> [y]."),
        ("a(_) ---> {!}, [x].", "a(_) ---> ( [y] ; [z] )."),
        ("a(_) ---> [x], !.", "a(_) ---> [x, y]."),
        ("a(_) ---> [_], !.", "a(_) ---> [y], b."),
        ("a(X) ---> c(X), !, [x].", "a(one) ---> c(one), [y]."),
        ("a(X) ---> {var(X)}, !, [x].", "a(Y) ---> {var(Y)}, [y]."),
        ("a(_) ---> b, {true}, !, [x].", "a(_) ---> [y]."),
    ],
)
def test_rules_that_a_cut_shuts_out(earlier, later):
    text = f"{earlier}\n{later}{PARTS}"
    [finding] = findings_of(text)
    assert (finding.code, finding.span.text) == ("unreachable-rule", later)
    assert finding.related[0].span.text == "!"
    assert fixed(text, "Move") == f"{later}\n{earlier}{PARTS}"
    assert fixed(text, "Remove") == earlier + PARTS


@pytest.mark.parametrize(
    "rules",
    [
        "a(_) ---> [x], !.\na(_) ---> [y].",
        "a(_) ---> [x], !.\na(_) ---> [].",
        "a(_) ---> [x, y], !.\na(_) ---> [x].",
        "a(_) ---> [x].\na(_) ---> !, [y].",
        "a(one) ---> !, [x].\na(_) ---> [y].",
        "a(f(X, X)) ---> !, [x].\na(f(_, _)) ---> [y].",
        "a(X) ---> {nonvar(X)}, !, [x].\na(one) ---> {nonvar(one)}, [y].",
        "a(X) ---> d(X), !.\na(one) ---> d(one), [y].\nd(X) ---> {nonvar(X)}.",
        "a(_) ---> ( [x], ! ; [z] ).\na(_) ---> [y].",
        "a(_) ---> \\+ (!, [x]).\na(_) ---> [y].",
        "a(_) ---> d, !.\na(_) ---> [y].\nd ---> [y], !, {fail}.\nd ---> [].",
    ],
)
def test_rules_that_may_get_their_turn(rules):
    assert codes_of(rules + PARTS) == []


def test_duplicates_up_to_layout_and_variable_names():
    text = "s ---> [a, b].\ns ---> n(X), n(X).\ns --> [a], [b].\ns--->n( Y ),n(Y).\n"
    text += "s ---> [c], !.\ns ---> [c], !.\nn(sg) ---> [n].\n"
    assert places(text) == [("duplicate-rule", line) for line in (3, 4, 6)]
    assert [each.related[0].span.line for each in findings_of(text)] == [1, 2, 5]


def test_rules_that_only_look_alike():
    text = """
        s ---> x(X, Y), x(X, Y).
        s ---> x(X, Y), x(Y, X).
        s ---> x(1, f(a, b)).
        s ---> x(1.0, f(a, b)).
        s ---> x('1', f(a, b)).
        s ---> x(1, f(f(a), b)).
        s ---> a.
        s ---> [a].
        s ---> optional(a).
        s --> optional(a).
        a ---> [a].
        x(_, _) ---> [x].
    """
    assert "duplicate-rule" not in codes_of(text)


@pytest.mark.parametrize(
    ("second", "left"),
    [
        ("  s ---> [a].  \nx.\n", "x.\n"),
        ("s ---> [a]. % again\nx.\n", "% again\nx.\n"),
        ("s ---> % one\n  /* two */ [a].\nx.\n", "% one\n/* two */\nx.\n"),
        ("s ---> % one\n  [a]. x.\n", "% one\nx.\n"),
        ("x. s ---> [a]. y.\n", "x. y.\n"),
        ("s ---> [a].", ""),
    ],
)
def test_removing_a_duplicate_keeps_comments_and_neighbours(second, left):
    assert findings_of("s ---> [a].\n" + second)[0].fixes[0].safe
    assert fixed("s ---> [a].\n" + second) == "s ---> [a].\n" + left


@pytest.mark.parametrize(
    "text",
    [
        ":- if(x).\ns ---> [a].\n:- else.\n:- endif.\ns ---> [a].\n",
        "s ---> [a].\n:- if(x).\n:- else.\ns ---> [a].\n:- endif.\n",
        "s ---> [a].\n:- include(other).\n",
        "s ---> [X].\n% @ignore singleton-variable\ns ---> [Y].\n",
    ],
)
def test_removal_is_not_always_safe(folder, text):
    folder(other="s ---> [a].\n")
    [finding] = [each for each in findings_of(text) if each.code == "duplicate-rule"]
    assert not finding.fixes[0].safe


def test_editors_fade_what_could_go():
    faded = [code for code, check in CHECKS.items() if check.unnecessary]
    assert faded == ["unreachable-category", "unreachable-rule", "duplicate-rule"]


@pytest.mark.parametrize("between", [":- else.", ":- elif(y). :- if(z). :- endif."])
def test_a_rule_in_each_branch_of_a_condition_is_no_duplicate(between):
    assert codes_of(f":- if(x).\ns --> [a].\n{between}\ns --> [a].\n:- endif.\n") == []


@pytest.mark.parametrize(
    "supplier", [":- use_module(library(dcg/high_order)).", "% @external sequence/2"]
)
def test_a_category_passed_to_one_defined_elsewhere_is_reached(supplier):
    text = f"{supplier}\ns --> sequence(item, _).\nitem(x) --> [a].\nspare --> [b].\n"
    assert places(text) == [("unreachable-category", 4)]
