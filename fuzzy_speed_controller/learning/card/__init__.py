"""The report card of road weights: what was measured, and whether that passes."""
