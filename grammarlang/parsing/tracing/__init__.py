"""A strategy's work, step by step. A trace is a run of its own, so a plain parse pays nothing."""
