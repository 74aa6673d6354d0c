"""The short-lived nodes of `connect` and `calibrate --drive`."""
