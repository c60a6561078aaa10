"""What is known of SWI-Prolog's libraries, which a grammar may load but we do not read."""

from __future__ import annotations

from grammarlang.logic.terms import Functor

# These declare no operators or categories, and their predicates need no loading.
_ORDINARY = """
    aggregate apply apply_macros assoc backcomp charsio ctypes debug dicts error gensym lists
    listing main occurs option ordsets pairs porter_stem pprint pure_input random rbtrees readutil
    solution_sequences statistics strings system tabling terms ugraphs varnumbers when yall
"""
_CATEGORIES = {
    "dcg/basics": """
        alpha_to_lower/1 atom/1 blank/0 blanks/0 blanks_to_nl/0 csym/1 csymf/1 digit/1 digits/1
        eol/0 eos/0 float/1 integer/1 nonblank/1 nonblanks/1 number/1 prolog_symbol/1
        prolog_var_name/1 remainder/1 string/1 string_without/2 white/0 whites/0 xdigit/1
        xdigits/1 xinteger/1
    """,
    "dcg/high_order": "foreach/2 foreach/3 optional/2 sequence/2 sequence/3 sequence/5",
}


def categories_of(library: str | None) -> list[Functor] | None:
    """The categories that a library defines; None if it may define anything."""
    if library in _CATEGORIES:
        pairs = (entry.split("/") for entry in _CATEGORIES[library].split())
        return [Functor(name, int(arity)) for name, arity in pairs]
    return [] if library in _ORDINARY.split() else None
