"""From messages to checked readings, and on to a command. This package needs no ROS."""
