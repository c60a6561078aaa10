"""Terms to rules, and files to one grammar."""
