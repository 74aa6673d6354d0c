"""Everything outside is SI; this is the one place that knows the paper's km/h."""

KMH = 1 / 3.6  # m/s
