"""The compiled engine: the paper's task for many policies at once. Importing it needs numba."""
