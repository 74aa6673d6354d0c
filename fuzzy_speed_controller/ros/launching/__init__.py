"""Which processes to start, and two ways to start them. Only `actions` needs ROS."""
