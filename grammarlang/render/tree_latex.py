"""Trees for LaTeX's `forest` package."""

from __future__ import annotations

import re

from grammarlang.parsing.trees import Tree
from grammarlang.render.tree_figure import Part, arrow_depths, figure

_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "\t": " ",
}
_LIGATURE = re.compile(r"([-',])(?=\1)")
_DEEPEST_INDENT = 30
_POINTS_BETWEEN_ARROWS = 8


def tree_latex(tree: Tree) -> str:
    parts = figure(tree)
    depths = arrow_depths(parts, dict.fromkeys(parts, 0.0), _POINTS_BETWEEN_ARROWS)
    # A band keeps the space below each leaf free for an arrow.
    style = "parent anchor=south, child anchor=north" + (", fit=band" if depths else "")
    lines = [r"\begin{forest}", f"  for tree={{{style}}}"]
    pending: list[tuple[Part | None, int]] = [(parts[0], 1)]
    while pending:
        part, depth = pending.pop()
        if part is None:
            lines[-1] += "]"
            continue
        if part.children or part.kind == "source" or lines[-1].endswith("]"):
            lines.append("  " * min(depth, _DEEPEST_INDENT) + "[" + _node(part))
        else:
            lines[-1] += " [" + _node(part)
        pending += [(None, depth), *((child, depth + 1) for child in reversed(part.children))]
    if depths:
        lines.append(r"  \coordinate (floor) at (current bounding box.south);")
    for (source, trace), drop in depths.items():
        corner = f"[yshift=-{drop:g}pt]{_name(source)} |- floor"
        route = f"({_name(source)}.south) -- ({corner}) -| ({_name(trace)}.south)"
        lines.append(rf"  \draw[->, rounded corners=3pt] {route};")
    return "\n".join([*lines, r"\end{forest}"])


def _node(part: Part) -> str:
    if part.kind == "empty":
        return r"{$\varepsilon$}"
    if part.kind == "trace":
        return f"{{$t$}}, name={_name(part)}"
    if part.kind == "word":
        return rf"{{\textit{{{_text(part.name)}}}}}"
    label = _text(f"{part.operator} {part.name}".strip())
    if part.attributes:
        label += rf"{{\footnotesize {_text(part.attributes)}}}"
    if part.kind == "source":
        return f"{{{label}}}, name={_name(part)}, draw, rounded corners=2pt, edge=dotted"
    return f"{{{label}}}"


def _name(part: Part) -> str:
    return f"{part.kind}{part.gap_id}"


def _text(text: str) -> str:
    return _LIGATURE.sub(r"\1{}", "".join(_ESCAPES.get(each, each) for each in text))
