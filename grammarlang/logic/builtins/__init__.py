"""The built-in and library predicates, one file a family. `table` gathers them."""
