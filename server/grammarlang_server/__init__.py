"""The language server: documents, positions, scheduling and thin handlers."""
