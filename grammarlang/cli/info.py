"""`grammarlang info`."""

from __future__ import annotations

import argparse

from grammarlang.analysis.start import start_term
from grammarlang.cli import console
from grammarlang.render.info import info_json, info_lines
from grammarlang.render.json_text import dump_json
from grammarlang.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help="a file, or -")
    parser.add_argument("--format", choices=["text", "json"], default="text")
    parser.add_argument("--start", metavar="CAT", help="judge the rules that this one reaches")


def run(arguments: argparse.Namespace) -> int:
    grammar = console.open_grammar(arguments.grammar)
    info = info_json(grammar, start_term(grammar, arguments.start))
    if arguments.format == "json":
        print(dump_json(info))
    else:
        console.print_lines(info_lines(info))
    if grammar.broken:
        unread = counted(len(grammar.broken), "clause")
        console.tell(f"{unread} could not be read. grammarlang check says why.")
    return console.OK
