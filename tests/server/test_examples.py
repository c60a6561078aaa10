"""Examples and generation, through the real server."""

import pytest

from tests.server.client import PULLING, Client, RefusedError

URI = "untitled:examples"
PUBLISH = "textDocument/publishDiagnostics"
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
        "file": URI,
        "line": 1,
        "column": 11,
        "end_line": 1,
        "end_column": 16,
        "kind": "accept",
        "sentence": "a cat",
        "start": None,
        "expected": None,
        "verdict": "holds",
        "count": 1,
        "count_is": "exact",
        "reason": "",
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


def codes(items):
    return [each["code"] for each in items if each["code"] != "link"]


def pushed(client, uri, fits):
    """The first findings pushed for the present text that fit."""
    return client.wait_for(
        PUBLISH,
        lambda report: (
            (report["uri"], report.get("version")) == (uri, client.versions[uri])
            and fits(codes(report["diagnostics"]))
        ),
    )["diagnostics"]


def hints(client, uri):
    whole = client.range(uri, 0, len(client.texts[uri]))
    found = client.about("inlayHint", uri, range=whole)
    return [(each["position"]["line"], each["label"]) for each in found]


def settled(client, uri):
    client.command("runExamples", uri=uri)
    return client.pull(uri)


def test_a_pushed_failure_does_not_blink_and_goes_when_mended(bare_editor):
    uri = bare_editor.open("untitled:blink", "% @accept a cats\n" + RULES)
    (failure,) = pushed(bare_editor, uri, bool)
    assert failure["code"] == "failed-example"
    assert bare_editor.text_in(uri, failure["range"]) == "a cats"
    bare_editor.edit(uri, 0, 0, "\n")
    (moved,) = pushed(bare_editor, uri, lambda _: True)
    assert moved["range"]["start"]["line"] == 1
    bare_editor.replace(uri, "det(sg)", "det(_)")
    assert hints(bare_editor, uri) == [(1, "1 parse")]
    assert pushed(bare_editor, uri, lambda _: True) == []


def test_a_pulling_client_is_asked_to_pull_again(editor):
    uri = editor.open("untitled:pulled", "% @accept a cats\n" + RULES)
    while not (items := editor.pull(uri)):
        editor.wait_for("workspace/diagnostic/refresh")
    assert codes(items) == ["failed-example"]
    editor.edit(uri, 0, 0, "\n")
    assert [each["range"]["start"]["line"] for each in editor.pull(uri)] == [1]
    editor.replace(uri, "a cats", "a cat")
    assert editor.pull(uri) == []


def test_slow_examples_hold_nothing_up_and_an_edit_cancels_them():
    capabilities = {**PULLING, "workspace": {"inlayHint": {"refreshSupport": True}}}
    with Client(capabilities, initializationOptions={"parseTimeout": 3600}) as client:
        client.open(URI, "% @accept a\n" + ENDLESS + "s ---> missing.\n")
        assert codes(client.pull(URI)) == ["undefined-category"]
        assert hints(client, URI) == []
        assert "still being run" in client.at("hover", URI, "accept |a")["contents"]["value"]
        client.replace(URI, "{spin}", "{fail}")
        client.wait_for("workspace/inlayHint/refresh")
        assert hints(client, URI) == [(0, "no parse")]
        # This client cannot be asked to pull again, so the failure is pushed, and only that.
        assert codes(pushed(client, URI, bool)) == ["failed-example"]
        assert "failed-example" not in codes(client.pull(URI))
        client.replace(URI, "{fail}", "{true}")
        client.wait_for(PUBLISH, lambda report: not report["diagnostics"])


def test_ignored_examples_are_no_findings_but_keep_their_counts(editor):
    uri = editor.open(URI, "% @ignore failed-example\n% @accept a cats\n" + RULES)
    assert settled(editor, uri) == []
    editor.replace(uri, "a cats", "a cat")
    assert codes(settled(editor, uri)) == ["bad-annotation"]
    editor.replace(uri, "% @ignore failed-example\n% @accept", "% @reject")
    assert codes(settled(editor, uri)) == ["failed-example"]
    configure = "workspace/didChangeConfiguration"
    editor.notify(configure, {"settings": {"grammarlang": {"ignore": ["failed-example"]}}})
    try:
        assert settled(editor, uri) == []
        assert hints(editor, uri) == [(0, "1 parse")]
    finally:
        editor.notify(configure, {"settings": {"grammarlang": {}}})


def test_an_example_has_a_tree_a_lens_and_completions(editor):
    editor.open(URI, "% @accept(noun) cats\n% @accept a cats\n" + RULES)
    editor.command("runExamples", uri=URI)
    holding = editor.at("hover", URI, ") ca|ts")["contents"]["value"]
    assert "holds, with 1 parse\n\n```mg\nnoun(pl)\n   [cats]\n```" in holding
    assert "This should parse" in editor.at("hover", URI, "a ca|ts")["contents"]["value"]
    assert "Shortest phrase" in editor.at("hover", URI, "(no|un)")["contents"]["value"]
    command = editor.about("codeLens", URI)[0]["command"]
    assert command["command"] == "grammarlang.showParse"
    assert command["arguments"] == [{"uri": URI, "sentence": "cats", "start": "noun"}]
    editor.command("showParse", **command["arguments"][0])
    editor.wait_for("window/showDocument")
    assert [each["label"] for each in editor.at("completion", URI, "a |cats")["items"]] == ["cat"]


def test_no_verdict_outlives_the_text_that_it_is_about(editor, tmp_path):
    def verdicts():
        return [each["verdict"] for each in editor.command("runExamples", uri=uri)]

    words = tmp_path / "words.mg"
    words.write_text("n ---> [cat].\n")
    text = "% @start s\n% @accept cat\n:- include(words).\ns ---> n.\nt ---> [x].\n"
    uri = editor.open((tmp_path / "g.mg").as_uri(), text)
    assert verdicts() == ["holds"]
    editor.replace(uri, "@start s", "@start t")
    assert verdicts() == ["fails"]
    editor.replace(uri, "@start t", "@start s")
    assert verdicts() == ["holds"]
    words.write_text("n ---> [dogs].\n")
    assert verdicts() == ["fails"]


def test_a_shared_lexicon_is_unreachable_only_where_no_grammar_needs_it(editor, tmp_path):
    (tmp_path / "nouns.mg").write_text("% @start s\n:- include(words).\ns ---> n.\n")
    (tmp_path / "verbs.mg").write_text("% @start s\n:- include(words).\ns ---> v.\n")
    words = tmp_path / "words.mg"
    words.write_text("n ---> [cat].\nv ---> [run].\nadv ---> [fast].\n")
    uri = editor.open(words.as_uri(), words.read_text())
    found = [(each["code"], editor.text_in(uri, each["range"])) for each in editor.pull(uri)]
    assert found == [("unreachable-category", "adv")]


def test_an_edit_voids_waiting_hints_and_commands_can_be_cancelled():
    with Client(initializationOptions={"parseTimeout": 3600}) as client:
        client.open(URI, "% @accept a\n" + ENDLESS)
        whole = {"textDocument": {"uri": URI}, "range": client.range(URI, 0, 20)}
        waiting = {client.ask("textDocument/inlayHint", whole): -32801}
        for name in ("generate", "runExamples"):
            waiting[number := client.start_command(name, uri=URI)] = -32800
            client.about("codeLens", URI)
            client.notify("$/cancelRequest", {"id": number})
        client.replace(URI, "{spin}", "{true}")
        for number, code in waiting.items():
            with pytest.raises(RefusedError) as refusal:
                client.answer(number)
            assert refusal.value.code == code
        # Both of the searching threads are free again.
        assert sorted(client.command("generate", uri=URI)["sentences"]) == ["a", "b"]
