"""From messages to checked readings, in our own frame and time. This package needs no ROS."""
