"""Bracket structure to terms, by operator precedence (Dijkstra's shunting yard)."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from sys import intern
from typing import Literal, NamedTuple, TypeAlias

from grammarlang.logic.terms import NIL, Float, String, Struct, Term, is_ground, make_list, slot
from grammarlang.logic.trampoline import Recursion, run
from grammarlang.syntax.dialect import Dialect, Operator
from grammarlang.syntax.literals import BadLiteralError, normalized, number_value, quoted_value
from grammarlang.syntax.nodes import Node
from grammarlang.syntax.tokens import CLOSER_OF, Token

MAX_NESTING = 1_000
# The limit is on a term, wherever in a rule it stands.
_BRACKETS_OF_THE_RULE = 10

Fault: TypeAlias = Literal[
    "operator-expected", "term-expected", "priority-clash", "list-tail", "bad-literal", "too-deep"
]


@dataclass
class TermError(Exception):
    """The fault is at `items[index]`, or after the last item. `within` opens their bracket."""

    fault: Fault
    items: list[Token]
    index: int
    within: list[Token]
    detail: str = ""


class _Pending(NamedTuple):
    operator: Operator
    name: str
    token: Token


class _Operand(NamedTuple):
    """The span includes brackets around the term."""

    node: Node
    priority: int
    start: int
    end: int


def build_term(items: list[Token], dialect: Dialect) -> tuple[Node, tuple[str, ...]]:
    """The term, and the name of each of its slots."""
    builder = _Builder(dialect)
    return run(builder.expression(items, 0, len(items))), tuple(builder.variables)


class _Builder:
    def __init__(self, dialect: Dialect) -> None:
        self.variables: list[str] = []
        self._slots: dict[str, Term] = {}
        self._dialect = dialect
        self._within: list[Token] = []

    def expression(self, items: list[Token], index: int, stop: int) -> Recursion[Node]:
        operands: list[_Operand] = []
        pending: list[_Pending] = []
        wants_operand = True
        while index < stop:
            token = items[index]
            if not wants_operand:
                operator = self._following_operator(items, index, stop)
                while pending and pending[-1].operator.priority <= operator.operator.left:
                    self._apply(pending.pop(), operands)
                if operator.operator.right < 0:
                    self._apply(operator, operands)
                else:
                    pending.append(operator)
                    wants_operand = token.kind != "functor"
                if token.kind == "functor":  # in `a-(b)` the bracket only groups
                    node = yield self._group(token, "(")
                    operands.append(_Operand(node, 0, token.end - 1, token.closer.end))
            elif token.kind in CLOSER_OF:
                node = yield self._group(token, token.kind)
                after = items[index + 1] if index + 1 < stop else None
                end = token.closer.end
                if after and after.kind == "(" and after.start == end and node.term in (NIL, "{}"):
                    index += 1
                    name = Token("functor", str(node.term), token.start, after.end)
                    name.items, name.closer, end = after.items, after.closer, after.closer.end
                    node = yield self._group(name, "functor")
                operands.append(_Operand(node, 0, token.start, end))
                wants_operand = False
            elif token.text == "-" and _is_signed_number(items, index, stop):
                index += 1
                node = self._leaf(items, index)
                node = Node(_negated(node.term), token.start, node.end)
                operands.append(_Operand(node, 0, node.start, node.end))
                wants_operand = False
            elif prefix := self._prefix_operator(items, index, stop):
                pending.append(prefix)
            else:
                operands.append(_Operand(self._leaf(items, index), 0, token.start, token.end))
                wants_operand = False
            index += 1
        if wants_operand:
            raise TermError("term-expected", items, index, self._within)
        while pending:
            self._apply(pending.pop(), operands)
        return operands[0].node

    def _following_operator(self, items: list[Token], index: int, stop: int) -> _Pending:
        token = items[index]
        # Quotes stop a name from being an operator, except for these two.
        name = token.text[1] if token.text in ("','", "'|'") else normalized(token.text)
        infix = self._dialect.infix.get(name)
        postfix = None if token.kind == "functor" else self._dialect.postfix.get(name)
        if infix and (not postfix or self._has_operand(infix, items, index, stop)):
            return _Pending(infix, name, token)
        if postfix:
            return _Pending(postfix, name, token)
        raise TermError("operator-expected", items, index, self._within)

    def _prefix_operator(self, items: list[Token], index: int, stop: int) -> _Pending | None:
        name = normalized(items[index].text)
        operator = self._dialect.prefix.get(name)
        if operator and self._has_operand(operator, items, index, stop):
            return _Pending(operator, name, items[index])
        return None

    def _has_operand(self, operator: Operator, items: list[Token], index: int, stop: int) -> bool:
        """Whether a term follows. If none does, as in `- = x`, the operator is a plain atom."""
        if index + 1 == stop:
            return False
        after = items[index + 1]
        if after.kind != "name":
            return after.kind != "," and after.kind != "|"
        dialect, name = self._dialect, normalized(after.text)
        rival = dialect.infix.get(name) or dialect.postfix.get(name)
        if rival is None or name in dialect.prefix:
            return True
        if rival.right < 0:
            return operator.priority > rival.left
        # The rival may itself be a plain atom: `\+ mod, x` or `\+ mod // np`.
        beyond = items[index + 2 : min(stop, index + 4)]
        if not beyond or beyond[0].kind in (",", "|"):
            return True
        third = normalized(beyond[0].text) if beyond[0].kind == "name" else ""
        goes_on = len(beyond) == 2 and beyond[1].kind not in (",", "|")
        is_operator = (third in dialect.infix and goes_on) or third in dialect.postfix
        return is_operator and operator.priority > rival.left

    def _apply(self, pending: _Pending, operands: list[_Operand]) -> None:
        operator, name, token = pending
        start, end = token.start, token.end
        args: tuple[Node, ...] = ()
        if operator.right >= 0:
            node, priority, _, end = operands.pop()
            self._check_priority(priority, operator.right, token, node)
            args = (node,)
        if operator.left >= 0:
            node, priority, start, _ = operands.pop()
            self._check_priority(priority, operator.left, token, node)
            args = (node, *args)
        node = _compound(intern(name), args, token, start, end)
        node.form = "operator"
        operands.append(_Operand(node, operator.priority, start, end))

    def _check_priority(self, priority: int, highest: int, outer: Token, operand: Node) -> None:
        if priority > highest:
            name = operand.term.name if type(operand.term) is Struct else ""
            inner = Token("name", name, operand.name_start, operand.name_end)
            raise TermError("priority-clash", [outer, inner], 1, self._within)

    def _group(self, opener: Token, kind: str) -> Recursion[Node]:
        self._within.append(opener)
        if len(self._within) > MAX_NESTING + _BRACKETS_OF_THE_RULE:
            raise TermError("too-deep", self._within, 0, self._within)
        items, start, end = opener.items, opener.start, opener.closer.end
        if kind == "(":
            node: Node = yield self.expression(items, 0, len(items))
        elif kind == "{" and items:
            inner = yield self.expression(items, 0, len(items))
            node = Node(Struct("{}", (inner.term,), is_ground(inner.term)), start, end, "curly")
            node.args = (inner,)
        elif kind == "{":
            node = Node("{}", start, end, "curly")
        else:
            args = []
            bounds, has_tail = self._argument_bounds(items, kind == "[")
            for first, stop in bounds:
                only = items[first] if stop == first + 1 else None
                if only is None:
                    args.append((yield self.expression(items, first, stop)))
                elif only.kind == "name" and only.text.isascii():  # the commonest, by far
                    args.append(Node(intern(only.text), only.start, only.end))
                elif only.kind in CLOSER_OF:
                    args.append((yield self._group(only, only.kind)))
                else:
                    args.append(self._leaf(items, first))
            if kind == "functor":
                node = _compound(self._name([opener], 0), tuple(args), opener, start, end)
            else:
                terms = [arg.term for arg in args]
                term = make_list(terms[:-1], terms[-1]) if has_tail else make_list(terms)
                node = Node(term, start, end, "open-list" if has_tail else "list", tuple(args))
        self._within.pop()
        return node

    def _argument_bounds(
        self, items: list[Token], in_list: bool
    ) -> tuple[list[tuple[int, int]], bool]:
        bounds = []
        first = 0
        has_tail = False
        for index, token in enumerate(items):
            if token.kind == "," or (in_list and token.kind == "|"):
                if has_tail:
                    raise TermError("list-tail", items, index, self._within)
                has_tail = token.kind == "|"
                bounds.append((first, index))
                first = index + 1
        return [*bounds, (first, len(items))] if items else [], has_tail

    def _leaf(self, items: list[Token], index: int) -> Node:
        token = items[index]
        kind = token.kind
        if kind == "name" or kind == "quoted":
            return Node(self._name(items, index), token.start, token.end)
        if kind == "variable":
            return Node(self._variable(normalized(token.text)), token.start, token.end)
        if kind == "," or kind == "|":
            raise TermError("term-expected", items, index, self._within)
        try:
            if kind == "number":
                return Node(number_value(token.text), token.start, token.end)
            meaning = self._dialect.double_quotes if kind == "string" else "codes"
            return Node(_text(quoted_value(token.text), meaning), token.start, token.end, "string")
        except BadLiteralError as error:
            raise TermError("bad-literal", items, index, self._within, str(error)) from None

    def _name(self, items: list[Token], index: int) -> str:
        text = items[index].text
        try:
            return intern(quoted_value(text) if text[0] == "'" else normalized(text))
        except BadLiteralError as error:
            raise TermError("bad-literal", items, index, self._within, str(error)) from None

    def _variable(self, name: str) -> Term:
        if name == "_" or name not in self._slots:
            self._slots[name] = slot(len(self.variables))
            self.variables.append(name)
        return self._slots[name]


def _compound(name: str, args: tuple[Node, ...], token: Token, start: int, end: int) -> Node:
    terms = tuple([arg.term for arg in args])
    node = Node(Struct(name, terms, all(map(is_ground, terms))), start, end, "compound", args)
    node.name_start, node.name_end = token.start, token.start + len(token.text)
    return node


def _is_signed_number(items: list[Token], index: int, stop: int) -> bool:
    if index + 1 == stop:
        return False
    return items[index + 1].kind == "number" and items[index + 1].start == items[index].end


def _negated(number: Term) -> Term:
    assert isinstance(number, int | Fraction | Float)
    return Float(-number.value) if isinstance(number, Float) else -number


def _text(text: str, meaning: str) -> Term:
    if meaning == "codes":
        return make_list([ord(character) for character in text])
    if meaning == "chars":
        return make_list(text)
    return text if meaning == "atom" else String(text)
