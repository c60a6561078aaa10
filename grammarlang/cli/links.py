"""`grammarlang links`."""

from __future__ import annotations

import argparse

from grammarlang.analysis.start import no_rules
from grammarlang.cli import console
from grammarlang.render import links
from grammarlang.render.json_text import dump_json
from grammarlang.wording import counted

_LINES = {"text": links.links_text, "prolog": links.links_prolog, "dot": links.links_dot}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR")
    parser.add_argument("category", nargs="?", metavar="CAT", help="only this category")
    parser.add_argument("--format", choices=["text", "json", "prolog", "dot"], default="text")


def run(arguments: argparse.Namespace) -> int:
    grammar = console.open_grammar(arguments.grammar)
    if not grammar.rules:
        raise no_rules(grammar)
    if grammar.broken:
        unread = counted(len(grammar.broken), "clause")
        console.tell(f"{unread} could not be read. grammarlang check says why.")
    only = links.named_category(grammar, arguments.category)
    if arguments.format == "json":
        print(dump_json(links.links_json(grammar, only)))
    else:
        console.print_lines(_LINES[arguments.format](grammar, only))
    return console.OK
