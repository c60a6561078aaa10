"""Transformations that keep a grammar's language, and conversion between notations."""
