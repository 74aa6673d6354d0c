"""From readings to beliefs: what is ahead, and how our own car moves."""
