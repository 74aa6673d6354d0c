"""The fuzzy-speed command, one module a subcommand."""
