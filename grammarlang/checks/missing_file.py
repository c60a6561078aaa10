from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from grammarlang.analysis.spelling import Speller
from grammarlang.checks.finding import Check, Finding, Fix, renaming
from grammarlang.grammar.decoding import too_large
from grammarlang.grammar.files import Files
from grammarlang.grammar.grammar import Grammar
from grammarlang.syntax.writer import write_atom


def _find(grammar: Grammar) -> Iterator[Finding]:
    for clause, target, _, failure in grammar.loads:
        if failure is None or target.path is None:
            continue
        span = grammar.node_span(clause, target.node)
        message = failure
        fixes: tuple[Fix, ...] = ()
        if failure.startswith("There is no file"):
            own = Path(span.source.name)
            beside = (Path(name) for name in Files().grammars_in(str(own.parent)))
            has_extension = target.path.endswith(".mg")
            names = (path.name if has_extension else path.stem for path in beside if path != own)
            if nearest := Speller(names).nearest(target.path):
                message += f" Did you mean {write_atom(nearest)}?"
                fixes = (renaming(span, write_atom(nearest)),)
            else:
                message += (
                    f" The path counts from the folder of {own.name}, and .mg and .pl are tried."
                )
        past_limit = failure.endswith(str(too_large("")))
        yield Finding(CHECK, span, message, fixes=fixes, past_limit=past_limit)


CHECK = Check(
    code="missing-file",
    severity="error",
    summary="A directive loads a file that is not there, or cannot be read.",
    explanation="""\
The path counts from the folder of the file that has the directive. It is tried with `.mg`, with
`.pl`, and as written. Libraries, as in `library(lists)`, are never looked for.

The file may hold any operator, rule or helper, so until it is found nothing is reported as
undefined, unreachable or unmatched. Below, `lexicon.mg` stands beside the grammar and has the rules
for `noun`.""",
    bad="""\
:- include(lexikon).
s ---> noun, [sleep].
""",
    good="""\
:- include(lexicon).
s ---> noun, [sleep].
""",
    run=_find,
)
