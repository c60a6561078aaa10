"""Words that the grammar does not know."""

from __future__ import annotations

from collections.abc import Container

from grammarlang.analysis.vocabulary import vocabulary
from grammarlang.parsing.explaining.quoting import quoted
from grammarlang.parsing.request import Request
from grammarlang.parsing.results import Note
from grammarlang.wording import counted

_MAX_NOTES = 10


def unknown_word_notes(request: Request, usable: Container[int] | None = None) -> list[Note]:
    """A variable may take a word that is written nowhere, unless it is known not to be `usable`."""
    known, tokens = vocabulary(request.grammar), request.sentence.tokens
    if known.reads_other_words and usable is None:
        return []
    first_places: dict[str, int] = {}
    for position, token in enumerate(tokens):
        if not token.is_known and (usable is None or position not in usable):
            first_places.setdefault(token.text, position)
    notes = []
    for text, position in list(first_places.items())[:_MAX_NOTES]:
        word = quoted(tokens, position, position + 1)
        message = f"The grammar does not know word {position + 1}, {word}."
        if request.options.explain and (nearest := known.speller.nearest(text)):
            message += f' Did you mean "{nearest}"?'
        notes.append(Note("unknown-word", message, (position, position + 1)))
    if len(first_places) > _MAX_NOTES:
        more = counted(len(first_places) - _MAX_NOTES, "more word")
        notes.append(Note("unknown-word", f"It does not know {more} either."))
    return notes
