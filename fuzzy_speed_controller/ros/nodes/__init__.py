"""The nodes, and what they need to run and to train together."""
