"""Trees, findings and graphs as text in each output format."""
