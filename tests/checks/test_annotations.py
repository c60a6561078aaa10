import pytest

from grammarlang.analysis.start import default_start
from grammarlang.checks.registry import DEFAULT_CODES
from grammarlang.checks.run import check_grammar
from grammarlang.syntax.writer import write_term
from tests.checks.fixes import codes_of, findings_of, fixed
from tests.support.findings import expect_findings, grammar_of

LOOP = "s ---> s, [a]."
BASE = "\ns ---> [b].\n"


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("a ---> b.\nb ---> [x].\n% @start b", "b"),
        ("%% @start np(sg)\nnp(_) ---> [x].", "np(sg)"),
        ("b ---> [x].\ns ---> [x].\na ---> b.", "a"),
        ("a ---> [x].\ns ---> [x].\nsentence ---> [x].", "sentence"),
        ("a ---> [x].\ns ---> [x].", "s"),
        ("b ---> [x].\na ---> [x].", "b"),
    ],
)
def test_the_start_category(text, start):
    assert write_term(default_start(grammar_of(text))) == start


@pytest.mark.parametrize(
    "text",
    [
        f"% @ignore left-recursion\n{LOOP}",
        f"% @ignore left-recursion\n\n% More about it.\n{LOOP}",
        f"{LOOP} % @ignore left-recursion",
        "s ---> % @ignore left-recursion\n  s, [a].",
        f"% @ignore left-recursion -- the chart copes\n{LOOP}",
        "% @ignore left-recursion, singleton-variable\ns ---> s, [A].",
        f"{LOOP}\ns ---> s, [c].\n% @ignore-file left-recursion",
        "% @ignore syntax-error\ns ---> [a] [b].",
        "% @ignore link\n% @ignore failed-example\ns ---> [a].",
        "% @ignore bad-annotation\n% @external 3\ns ---> [a].",
        "% @author someone\n% @starting soon\n% write to a@start.example\ns ---> ['% @start x'].",
        "% @accept b\n% @accept(2) b\n% @accept(s) b\n% @accept(s, 1) b\n% @reject(s) (a)",
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_sound_annotations(text, line_end):
    assert codes_of((text + BASE).replace("\n", line_end)) == []


def test_an_ignore_covers_one_rule_and_one_code():
    expect_findings("""
        s ---> s, [A]. % @ignore left-recursion
        %          ^ singleton-variable
        s ---> s, [b].
        %      ^ left-recursion
        s ---> [c].
    """)


def test_ignore_file_stops_at_its_file(folder):
    folder(other=f"{LOOP}\n")
    text = f"% @ignore-file left-recursion\n:- include(other).\ns ---> s, [c].{BASE}"
    assert [each.span.source.name for each in findings_of(text)] == ["other.mg"]


def test_an_external_has_one_arity():
    assert codes_of("% @external name/1\ns ---> name(_), name.") == ["undefined-category"]


@pytest.mark.parametrize(
    ("annotation", "marked", "says"),
    [
        ("@start", "@start", "needs a category"),
        ("@start sentense", "sentense", "Did you mean sentence?"),
        ("@start sentence/2", "sentence/2", "It has sentence/0"),
        ("@external", "@external", "needs names"),
        ("@external name/x", "name/x", "such as np/1"),
        ("@ignore", "@ignore", "needs a code"),
        ("@ignore left-recursoin", "left-recursoin", "Did you mean left-recursion?"),
        ("@ignore-file left_recursion", "left_recursion", "Did you mean left-recursion?"),
        ("@ignore left-recursion", "left-recursion", "silences nothing"),
        ("@ignore-file unused-gap", "unused-gap", "in this file"),
        ("@ignore bad-annotation", "bad-annotation", "silences nothing"),
        ("@accept", "@accept", "needs a sentence"),
        ("@accept(2 a", "@accept(2 a", "needs a sentence"),
        ("@accept(2)", "@accept(2)", "needs a sentence"),
        ("@reject(2) a", "@reject(2) a", "no count"),
        ("@accept(nothing, 2) a", "nothing", "no rules for the category nothing"),
    ],
)
def test_bad_annotations(annotation, marked, says):
    [finding] = findings_of(f"% {annotation}\nsentence ---> [a].\n")
    assert (finding.code, finding.span.text) == ("bad-annotation", marked)
    assert says in finding.message


def test_a_second_start_and_an_ignore_after_the_last_rule():
    text = "% @start a\n% @start b\na ---> b.\nb ---> [x].\n% @ignore link\n"
    assert [(each.span.line, each.code) for each in findings_of(text)] == [
        (2, "bad-annotation"),
        (5, "bad-annotation"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "% @start tpo\ntop ---> [a].\nbig ---> part.\npart ---> [b].",
        "% @accept(ohter) b\ns ---> [a].\nother ---> [b].",
        "% @external name/one\ns ---> name(_).",
    ],
)
def test_a_bad_annotation_has_no_further_findings(text):
    assert codes_of(text) == ["bad-annotation"]


@pytest.mark.parametrize("codes", [["bad-annotation"], DEFAULT_CODES - {"left-recursion"}])
def test_leaving_a_check_out_does_not_change_the_verdict_on_its_ignores(codes):
    grammar = grammar_of(f"{LOOP} % @ignore left-recursion\ns ---> [b]. % @ignore left-recursion")
    assert [each.span.line for each in check_grammar(grammar, codes)] == [2]


def test_an_ignore_is_not_idle_while_its_cycle_is_half_typed():
    text = "a ---> b, [x]. % @ignore left-recursion\nb ---> a [y]. % @ignore left-recursion\n"
    assert codes_of(text) == ["syntax-error"]


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("% @ignore unused-gap\ns ---> [a].", "s ---> [a]."),
        ("s ---> [a].  % @ignore unused-gap\n", "s ---> [a].\n"),
        (
            f"% @ignore unused-gap, left-recursion\n{LOOP}{BASE}",
            f"% @ignore left-recursion\n{LOOP}{BASE}",
        ),
        (
            f"% @ignore left-recursion, unused-gap\n{LOOP}{BASE}",
            f"% @ignore left-recursion\n{LOOP}{BASE}",
        ),
    ],
)
def test_removing_an_idle_ignore(text, result):
    assert fixed(text) == result
