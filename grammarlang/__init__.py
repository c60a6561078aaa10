"""Check, explore and run natural-language grammars written as Prolog terms."""
