"""A leader's speeds from logs as people keep them: tables of text, and ROS bags."""
