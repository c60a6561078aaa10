"""Facts about a grammar. Each is computed once, through `Grammar.fact`."""
