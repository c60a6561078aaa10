"""Facts about a grammar. Each is computed once, through `@fact`."""
