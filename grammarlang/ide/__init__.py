"""Editor features, as plain functions of a grammar and an offset."""
