"""The `grammarlang` command: one module a subcommand."""
