"""A tree in every notation, for an editor that shows it and lets the user copy it."""

from __future__ import annotations

from grammarlang.parsing.trees import Tree
from grammarlang.render.tree_latex import tree_latex
from grammarlang.render.tree_svg import tree_svg
from grammarlang.render.tree_text import tree_brackets, tree_text


def tree_forms(tree: Tree) -> dict[str, str]:
    """By the names that `parse --format` has for them."""
    return {
        "text": tree_text(tree),
        "bracket": tree_brackets(tree),
        "svg": tree_svg(tree),
        "latex": tree_latex(tree),
    }
