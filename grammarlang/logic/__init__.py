"""Terms, unification and the solver for `{}` goals."""
