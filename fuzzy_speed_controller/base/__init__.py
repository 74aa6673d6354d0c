"""Errors, checked settings and other pieces that every layer uses."""
