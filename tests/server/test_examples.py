"""Examples and generation, through the real server."""

import pytest

from tests.server.client import Client, RefusedError

URI = "untitled:examples"
RULES = """\
s ---> det(N), noun(N).
det(sg) ---> [a].
det(_) ---> [the].
noun(sg) ---> [cat].
noun(pl) ---> [cats].
"""
ENDLESS = "s ---> [a], {spin}.\ns ---> [b].\nspin :- between(1, inf, _), fail.\n"


def test_run_examples_gives_each_verdict(editor):
    examples = "% @accept a cat\n% @reject the cats\n% @accept(noun, 1) cats\n% @accept(nope) a\n"
    editor.open(URI, examples + RULES)
    holding, failing, counted, senseless = editor.command("runExamples", uri=URI)
    assert holding == {
        **{"file": URI, "line": 1, "column": 11, "end_line": 1, "end_column": 16},
        **{"kind": "accept", "sentence": "a cat", "start": None, "expected": None},
        **{"verdict": "holds", "count": 1, "count_is": "exact", "reason": ""},
    }
    assert (failing["kind"], failing["expected"], failing["verdict"]) == ("reject", 0, "fails")
    assert failing["reason"] == "This should not parse, but it has 1 parse."
    assert (counted["start"], counted["expected"], counted["verdict"]) == ("noun", 1, "holds")
    assert (senseless["verdict"], senseless["count"]) == ("fails", None)
    assert "nope" in senseless["reason"]
    editor.replace(URI, "det(_)", "det(sg)")
    assert editor.command("runExamples", uri=URI)[1]["verdict"] == "holds"


def test_generate_lists_a_finite_language_whole(editor):
    editor.open(URI, RULES)
    found = editor.command("generate", uri=URI)
    assert sorted(found["sentences"]) == ["a cat", "the cat", "the cats"]
    assert not found["truncated"]
    assert editor.command("generate", uri=URI, start="noun(pl)")["sentences"] == ["cats"]
    with pytest.raises(RefusedError, match="nope"):
        editor.command("generate", uri=URI, start="nope")


def test_generate_says_when_there_is_more(editor):
    editor.open(URI, "s ---> [].\ns ---> [a], s.\ns ---> [b], s.\n")
    found = editor.command("generate", uri=URI)
    assert (len(found["sentences"]), found["truncated"]) == (500, True)
    short = editor.command("generate", uri=URI, maxLength=2)
    assert (len(short["sentences"]), short["truncated"]) == (7, False)
    drawn = editor.command("generate", uri=URI, random=5, seed=-3)
    assert (len(drawn["sentences"]), drawn["truncated"]) == (5, False)
    assert drawn == editor.command("generate", uri=URI, random=5, seed=-3)
    many = editor.command("generate", uri=URI, random=10**30, maxLength=3)
    assert (len(many["sentences"]), many["truncated"]) == (500, True)


def test_searches_without_end_stop_at_the_time_limit():
    with Client(initializationOptions={"parseTimeout": 0.3}) as client:
        client.open(URI, "% @reject a\n" + ENDLESS)
        assert client.command("generate", uri=URI)["truncated"]
        assert client.command("runExamples", uri=URI)[0]["verdict"] == "undecided"
