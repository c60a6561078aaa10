from grammarlang.parsing.parse import STRATEGIES


def test_parse_sentence_gives_a_trace_of_the_unsaved_text(editor):
    uri = editor.open("untitled:traced", "s ---> n, n.\n  n ---> [a].\n")
    assert "trace" not in editor.command("parseSentence", uri=uri, sentence="a a")
    for strategy in STRATEGIES:
        result = editor.command(
            "parseSentence", uri=uri, sentence="a a", strategy=strategy, trace=True
        )
        rules = [step["rule"] for step in result["trace"]["steps"] if step["rule"]]
        assert result["count"] == 1
        assert {(each["line"], each["column"]) for each in rules} == {(1, 1), (2, 3)}
