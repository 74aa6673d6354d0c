"""Our own world in Gazebo: its scene, how its cars reach a start, and where Gazebo is. No ROS."""
