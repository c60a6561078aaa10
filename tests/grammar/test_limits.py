import pytest

from grammarlang.errors import GrammarError
from grammarlang.grammar.loading import grammar_from_text, load_grammar
from grammarlang.syntax import source, tokens
from grammarlang.syntax.formatter import format_source


def nested(opener, closer, depth):
    return opener * depth + "a" + closer * depth


@pytest.mark.parametrize(
    "body",
    [
        pytest.param(f"x({nested('f(', ')', 999)})", id="nested terms"),
        pytest.param(nested("(a, ", ")", 1000), id="nested sequences"),
        pytest.param(nested("(a ; \\+ ", ")", 1000), id="nested choices"),
        pytest.param("[" + "w, " * 100_000 + "w]", id="list"),
        pytest.param("a(X), " * 10_000 + "b", id="sequence"),
        pytest.param("[a] ; " * 10_000 + "b", id="choice"),
        pytest.param("a" + " - b" * 10_000, id="gaps"),
        pytest.param("\\+ " * 10_000 + "a", id="negations"),
        pytest.param("{X is 1" + " + 1" * 10_000 + "}", id="sum"),
    ],
)
def test_large_rules_within_the_limits(body):
    grammar = grammar_from_text(f"s ---> {body}.")
    assert len(grammar.rules) == 1
    assert not grammar.problems


def test_a_deep_rule_is_formatted_without_runaway_indentation():
    text = format_source(grammar_from_text(f"s ---> {nested('(a, ', ')', 1000)}.").sources[0])
    assert 50 < max(map(len, text.splitlines())) <= 100


def limit_message(text):
    [problem] = [problem for _, problem in grammar_from_text(text).problems if problem.past_limit]
    return problem.message


def test_nesting_past_the_limit():
    assert "1,000 deep" in limit_message(f"s ---> x({nested('[', ']', 5000)}).")


def test_too_many_operators():
    names = ", ".join(f"o{number}" for number in range(2000))
    assert "2,000 operators" in limit_message(f":- op(9, xfx, [{names}]).\n:- op(9, fy, one).")


def test_too_many_tokens_or_errors(monkeypatch):
    monkeypatch.setattr(source, "MAX_FILE_TOKENS", 100)
    monkeypatch.setattr(source, "MAX_ERRORS", 5)
    monkeypatch.setattr(source, "MAX_CLAUSE_TOKENS", 50)
    monkeypatch.setattr(tokens, "MAX_CLAUSE_TOKENS", 50)
    assert "file has more than 100" in limit_message("a. " * 51)
    assert "clause has more than 50" in limit_message("s ---> a" + ",a" * 30 + ".")
    assert "5 unreadable clauses" in limit_message("a b.\n" * 6)
    assert not grammar_from_text("a. " * 50 + "% " + "word " * 200).problems


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "g.mg").open("wb") as file:
        file.truncate(50 * 1024 * 1024 + 1)
    with pytest.raises(GrammarError, match="limit of 50 MB"):
        load_grammar(str(tmp_path / "g.mg"))


def test_a_long_chain_of_includes(tmp_path):
    for number in range(1200):
        text = f":- include(f{(number + 1) % 1200}).\nc{number} ---> [w].\n"
        (tmp_path / f"f{number}.mg").write_text(text)
    assert len(load_grammar(str(tmp_path / "f0.mg")).rules) == 1200
