"""The cars, the problems that they pose and how an episode turned out."""
