"""Tiny sources in which `¦` is the cursor."""

from textwrap import dedent

from grammarlang.grammar.loading import grammar_from_text
from grammarlang.ide.occurrences import occurrence_at


def at_cursor(marked):
    """The grammar, its source and the cursor's offset."""
    text = dedent(marked).lstrip("\n")
    grammar = grammar_from_text(text.replace("¦", ""), "g.mg")
    return grammar, grammar.sources[0], text.index("¦")


def name_at_cursor(marked):
    grammar, source, offset = at_cursor(marked)
    return grammar, occurrence_at(grammar, source, offset)


def edited(text, edits):
    for start, end, new in sorted(edits, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def expect_spans(marked, find):
    """Asserts that `find(grammar, name at the cursor)` gives just the spans within `«` and `»`."""
    grammar, found = name_at_cursor(marked.replace("«", "").replace("»", ""))
    edits = [
        (start, end, f"«{source.text[start:end]}»") for source, start, end in find(grammar, found)
    ]
    assert edited(grammar.sources[0].text, edits) == dedent(marked).lstrip("\n").replace("¦", "")
