"""One module a diagnostic: its explanation, its check and its fixes."""
