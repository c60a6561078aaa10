"""The classic metaparser: every alternative, in Prolog's order."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from grammarlang.analysis.openings import may_be_just_itself
from grammarlang.analysis.start import category_of
from grammarlang.analysis.usage import rich_rules
from grammarlang.grammar.clauses import Rule
from grammarlang.grammar.grammar import Grammar, fact
from grammarlang.grammar.steps import Word
from grammarlang.logic.budget import Budget, OutOfBudgetError
from grammarlang.logic.errors import GoalError
from grammarlang.logic.solver import MAX_NESTED_PHRASES
from grammarlang.logic.terms import (
    CONS,
    NIL,
    Functor,
    Struct,
    Term,
    Var,
    arguments,
    deref,
    list_parts,
    make_list,
)
from grammarlang.logic.unify import Trail, fresh, undo, unify
from grammarlang.parsing import stops
from grammarlang.parsing.activations import LoopError, Watch, can_cut, watch_call
from grammarlang.parsing.history import build_tree, word_text
from grammarlang.parsing.machine import Alternatives, Machine
from grammarlang.parsing.request import Request
from grammarlang.parsing.results import Note, Outcome
from grammarlang.parsing.sentences import Token

_RULES_WORTH_INDEXING = 8
# For a tabled rule that changes only attributes.
_IDLE_ROUNDS = 16


def parse_top_down(request: Request, machine: TopDown | None = None) -> Outcome:
    grammar, budget = request.grammar, request.budget
    parser = machine or TopDown(grammar, request.sentence.fresh_tokens(), budget, [])
    outcome = Outcome()

    def keep() -> None:
        if parser.has_used_everything:
            outcome.count += 1
            if len(outcome.trees) < request.options.max_trees:
                outcome.trees.append(build_tree(grammar, parser.history, budget))

    if stop := search_top_down(request, parser, keep):
        outcome.count_is = "at-least"
        outcome.notes.append(stop)
    return outcome


def search_top_down(request: Request, machine: TopDown, found: Callable[[], None]) -> Note | None:
    """Calls `found` at each start phrase, wherever it ends. Says why, if it may miss some."""
    grammar = request.grammar
    try:
        for _ in machine.run(machine.category(fresh(request.start), category_of(request.start))):
            found()
    except LoopError as loop:
        return stops.loop_note(grammar, loop)
    except OutOfBudgetError as error:
        return stops.limit_note(request, error, machine.busy_rules())
    except GoalError as error:
        return stops.goal_note(grammar, error, machine.current_rule())
    if machine.cut_off_rules:
        return stops.loop_note(grammar, LoopError(machine.cut_off_rules, False, 0))
    return None


class TopDown(Machine):
    def __init__(
        self,
        grammar: Grammar,
        tokens: Sequence[Token],
        budget: Budget,
        trail: Trail,
        depth: int = 0,
    ) -> None:
        super().__init__(grammar, tokens, budget, trail, self.phrase)
        self._depth = depth
        self.cut_off_rules: list[Rule] = []  # a tabled recursion that might have gone on
        self._candidates: dict[tuple[Functor, int], list[Rule]] = {}

    def category(self, term: Term, category: Functor) -> Alternatives:
        mark, barrier = len(self.trail), len(self.choices) - 1
        rules = self._rules_to_try(category)
        watch = None  # a cycle through a tabled category is no loop, so it ends the watch
        if category not in self.grammar.tabled:
            watch = self.watch_for(term)
        elif self._is_curtailed(category):
            rules = []
        may_take_gap = self.gaps is not None and self.gaps.term is not None
        for rule in rules:
            if self.enter(rule, term, barrier, watch):
                yield may_take_gap or rule is not rules[-1]
            undo(self.trail, mark)
            self.budget.spend()
        if category not in self.grammar.definitions:
            yield from self._outside_the_rules(term, category)
        if may_take_gap and self.take_gap(term, is_word=False):
            yield False

    def watch_for(self, term: Term) -> Watch | None:
        caller = self.activation
        if caller is None or caller.position != self.position:
            return None
        if self.pushed_back:  # reading those words is progress too
            term = Struct("pushed back", (term, *self._pushed_words()))
        return watch_call(caller, term, self.gaps, len(self.tokens), _has_cuts(self.grammar))

    def word(self, step: Word) -> bool:
        wanted = self.term_of(step.term)
        if step.text_only or self.gaps is None or not self.gaps.is_word:
            return self.read(wanted, step.text_only)
        return self.choose(self._from_text_or_stack(wanted))

    def _from_text_or_stack(self, wanted: Term) -> Alternatives:
        mark, history, pushed_back = len(self.trail), self.history, self.pushed_back
        if self.read(wanted):
            yield True
        undo(self.trail, mark)
        self.history, self.pushed_back = history, pushed_back
        if self.take_gap(wanted, is_word=True):
            yield False

    def _rules_to_try(self, category: Functor) -> list[Rule]:
        """Leaves out the rules that start with some other word than the next."""
        rules = self.grammar.definitions.get(category, [])
        if len(rules) < _RULES_WORTH_INDEXING or self.at_end or self.pushed_back:
            return rules
        readings = self.tokens[self.position].readings
        if not readings or (self.gaps and self.gaps.is_word):
            return rules
        key = (category, self.position)
        if key not in self._candidates:
            index = _first_word_index(self.grammar).get(category)
            if index is None:
                index = _first_word_index(self.grammar)[category] = _index(rules)
            numbers = [number for word in (None, *readings) for number in index.get(word, ())]
            self._candidates[key] = [rules[number] for number in sorted(numbers)]
        return self._candidates[key]

    def _is_curtailed(self, category: Functor) -> bool:
        """Each round of a useful left recursion uses a word or a gap (Frost and Hafiz, 2006)."""
        caller = self.activation
        if caller is None or caller.position != self.position:
            return False
        rounds = sum(each.rule.category == category for each in caller.stalled())
        self.budget.spend(caller.stall)
        usable = len(self.tokens) - self.position + (self.gaps.reach if self.gaps else 0)
        may_idle = category in may_be_just_itself(self.grammar)
        if rounds <= usable + (_IDLE_ROUNDS if may_idle and category.arity else 1):
            return False
        if may_idle:
            self.cut_off_rules = caller.cycle()
        return True

    def _outside_the_rules(self, term: Term, category: Functor) -> Alternatives:
        if category in self.grammar.library_categories:
            raise library_error(category)
        if self.grammar.list_predicate(category):
            start, rest = self.position, Var()
            goal = Struct(category.name, (*arguments(term), self.words_left(), rest))
            for _ in self.solver.solve(goal):
                self._go_on_from(rest)
                self.history = ("enter", (None, term), start, self.history)
                for position in range(start, self.position):
                    word = self.tokens[position].text
                    self.history = ("word", (word, 1), position, self.history)
                self.history = ("exit", None, self.position, self.history)
                yield True

    def words_left(self) -> Term:
        return make_list(self._pushed_words(), self._suffixes[self.position])

    def _pushed_words(self) -> list[Term]:
        pushed, words = self.pushed_back, []
        while pushed:
            word, pushed = pushed
            words.append(word)
        return words

    @cached_property
    def _suffixes(self) -> list[Term]:
        suffixes: list[Term] = [NIL]
        for token in reversed(self.tokens):
            suffixes.append(Struct(CONS, (token.value, suffixes[-1])))
        return suffixes[::-1]

    def _go_on_from(self, rest: Term) -> None:
        """Whatever of the list is not the end of the sentence counts as pushed back."""
        words, tail = list_parts(rest)
        if tail != NIL:
            raise GoalError("error", None, "a helper used as a category left no list of words")
        position = len(self.tokens)
        while words and position > self.position and words[-1] == self.tokens[position - 1].value:
            words.pop()
            position -= 1
        self.position, self.pushed_back = position, None
        for word in reversed(words):
            self.pushed_back = (word, self.pushed_back)

    def phrase(self, body: Term, words: Term, rest: Term) -> Iterator[None]:
        """`phrase/3`, for goals."""
        items, tail = list_parts(words)
        if tail != NIL:
            message = "phrase/2,3 is run only on a list whose length is known"
            raise GoalError("unsupported", Functor("phrase", 3), message)
        if self._depth == MAX_NESTED_PHRASES:
            message = f"calls of phrase/2,3 are nested more than {MAX_NESTED_PHRASES} deep"
            raise GoalError("limit", Functor("phrase", 3), message)
        tokens = [Token(word_text(item), item) for item in items]
        inner = TopDown(self.grammar, tokens, self.budget, self.trail, self._depth + 1)
        rule, term = self.bodies.rule_for(deref(body), (), has_gaps=False)
        start = len(self.trail)
        for _ in inner.run(inner._only(rule, term)):
            mark = len(self.trail)
            if inner.gaps is None and unify(rest, inner.words_left(), self.trail):
                yield
            undo(self.trail, mark)
        undo(self.trail, start)

    def _only(self, rule: Rule, term: Term) -> Alternatives:
        if self.enter(rule, term, 0):
            yield False

    def busy_rules(self) -> list[Rule]:
        if self.activation is not None:
            stalled = [each.rule for each in self.activation.stalled()]
            if len(stalled) > len(set(stalled)):
                return self.activation.cycle()
        rule = self.current_rule()
        return [rule] if rule else []


def library_error(category: Functor) -> GoalError:
    message = f"{category} comes from a Prolog library, which is not run here"
    return GoalError("unsupported", category, message)


@fact
def _has_cuts(grammar: Grammar) -> bool:
    return any(map(can_cut, rich_rules(grammar)))


@fact
def _first_word_index(grammar: Grammar) -> dict[Functor, dict[Term | None, list[int]]]:
    """Filled as categories are called."""
    return {}


def _index(rules: list[Rule]) -> dict[Term | None, list[int]]:
    index: dict[Term | None, list[int]] = {}
    for number, rule in enumerate(rules):
        first = rule.first
        word = first.term if type(first) is Word and type(first.term) is str else None
        index.setdefault(word, []).append(number)
    return index
