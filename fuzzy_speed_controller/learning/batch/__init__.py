"""The compiled engine: the paper's task for many policies at once. Running it needs numba."""
