"""Sentences to trees."""
