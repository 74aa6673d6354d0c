"""Many trainings, and the statistics of the paper's Tables 3 and 4."""
