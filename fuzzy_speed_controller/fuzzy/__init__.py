"""Fuzzy sets, rule bases, policies and their gradients. Knows nothing of cars."""
