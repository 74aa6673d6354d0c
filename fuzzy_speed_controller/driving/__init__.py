"""The control loop: from checked readings to commands, in driving and in training. No ROS."""
