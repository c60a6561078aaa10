"""All that can be said of a failed parse, the likeliest cause first."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from grammarlang.analysis.graphs import reachable
from grammarlang.analysis.start import category_of
from grammarlang.analysis.usage import callees
from grammarlang.logic.budget import Budget, OutOfBudgetError
from grammarlang.logic.errors import GoalError
from grammarlang.parsing.chart.states import RunawayError
from grammarlang.parsing.explaining.clashes import clash_note
from grammarlang.parsing.explaining.cuts import cut_note
from grammarlang.parsing.explaining.gap_faults import unreachable_gap_note, unused_gap_note
from grammarlang.parsing.explaining.phrases import phrases_note, survey
from grammarlang.parsing.explaining.progress import progress_note, progress_of
from grammarlang.parsing.explaining.unknown_words import unknown_word_notes
from grammarlang.parsing.request import Request
from grammarlang.parsing.results import Note
from grammarlang.wording import listed

T = TypeVar("T")

_MAX_SECONDS = 5.0


def failure_notes(request: Request) -> list[Note]:
    """Each search here may run out of time, which only costs its note."""
    seconds = min(_MAX_SECONDS, request.options.timeout)
    request = replace(request, budget=Budget(seconds, request.options.cancelled))
    found = _attempt(survey, request, 0.4)
    progress = _attempt(progress_of, request, 0.6)
    notes = unknown_word_notes(request, found.usable if found else None)
    for diagnose in (cut_note, unreachable_gap_note, unused_gap_note, clash_note):
        if not notes and (note := _attempt(diagnose, request, 0.7)):
            notes.append(note)
    others = [
        progress_note(request, progress) if progress else None,
        _externals_note(request),
        phrases_note(request, found) if found else None,
    ]
    return notes + [note for note in others if note]


def _attempt(search: Callable[[Request], T], request: Request, share: float) -> T | None:
    try:
        return search(request.with_share(share))
    except (OutOfBudgetError, RunawayError, GoalError):
        return None


def _externals_note(request: Request) -> Note | None:
    grammar = request.grammar
    reached = reachable(callees(grammar), [category_of(request.start)])
    names = [
        str(each)
        for each in reached
        if each not in grammar.definitions and grammar.is_external(each)
    ]
    if not names:
        return None
    message = f"What is defined outside the grammar matches no words here: {listed(names)}."
    return Note("external", message)
