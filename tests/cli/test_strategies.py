"""`parse --trace`, `--compare` and `--no-link`."""

import json
import re

import pytest

from grammarlang.cli.main import main
from grammarlang.parsing.parse import STRATEGIES

SOURCE = """\
s ---> np, vp.
np ---> [time] ; [flies] ; np, np.
vp ---> [flies] ; [time], np.
"""


@pytest.fixture
def run(tmp_path, capsys):
    def run(*arguments, source=SOURCE):
        (tmp_path / "g.mg").write_text(source)
        return main(["parse", str(tmp_path / "g.mg"), *arguments]), *capsys.readouterr()

    return run


def test_the_trace_comes_before_the_trees(run):
    status, out, _ = run("time flies", "--strategy", "shift-reduce", "--trace")
    trace, trees = out.rsplit("\n\n", 1)
    assert status == 0 and re.search("stack +input +action", trace)
    assert trees == run("time flies")[1]


def test_a_trace_does_not_spoil_another_format(run):
    _, out, err = run("time flies", "--trace", "--format", "bracket")
    assert out == "(s (np time) (vp flies))\n"
    assert "predict the start" in err


def test_json_has_a_trace_only_if_asked(run):
    plain = json.loads(run("time flies", "--format", "json")[1])
    traced = json.loads(run("time flies", "--format", "json", "--trace")[1])
    assert traced.pop("trace")["steps"]
    assert traced == plain


def test_no_link_says_what_the_filter_saves(run):
    status, out, err = run("time time flies", "--no-link")
    without, with_it = map(int, re.search(r"took (\d+) steps.*takes (\d+)", err).groups())
    assert (status, out) == run("time time flies", "--strategy", "left-corner")[:2]
    assert with_it < without


def test_compare_counts_the_steps_of_each_trace(run):
    found = json.loads(run("time time flies", "--compare", "--format", "json")[1])["strategies"]
    assert [each["strategy"] for each in found] == list(STRATEGIES)
    assert [each["summary"] for each in found[1:]] == ["2 parses"] * 5
    for each in found:
        flags = ("--strategy", each["strategy"], "--trace", "--format", "json")
        assert each["steps"] == len(json.loads(run("time time flies", *flags)[1])["trace"]["steps"])
        assert each["seconds"] > 0


def test_the_table(run):
    status, out, err = run("a", "--compare", "--no-link", source="s ---> [a], s ; [].")
    rows = [re.split(" {2,}", line)[:2] for line in out.splitlines()]
    assert status == 0
    assert rows == [
        ["strategy", "parses"],
        ["top-down", "1 parse"],
        ["chart", "1 parse"],
        ["left-corner", "1 parse"],
        ["left-corner --no-link", "1 parse"],
        ["shift-reduce", "cannot run"],
        ["cyk", "1 parse"],
        ["bottom-up", "cannot run"],
    ]
    assert err.count("note:") == 1 and "shift-reduce and bottom-up cannot run" in err


@pytest.mark.parametrize(
    ("source", "expected"),
    [("s ---> [b].", 1), ("s ---> [a], !, [b].\ns ---> [a].", 1), ("s ---> [a], {nothing}.", 3)],
)
def test_compare_exits_as_parse_does(run, source, expected):
    assert run("a", "--compare", source=source)[0] == run("a", source=source)[0] == expected


@pytest.mark.parametrize(
    "flags",
    [
        "--compare --trace",
        "--compare --strategy cyk",
        "--compare --format svg",
        "--trace --find np",
        "--no-link --strategy chart",
    ],
)
def test_flags_that_do_not_go_together(run, flags):
    status, out, err = run("time flies", *flags.split())
    assert (status, out) == (2, "") and err.startswith(f"error: {flags.split()[0]}")
