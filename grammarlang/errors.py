class GrammarError(Exception):
    """A file that cannot be opened, or a request that makes no sense for the grammar.

    The message names the place and the cause. Mistakes within a grammar are findings instead.
    """
