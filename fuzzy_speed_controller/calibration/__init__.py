"""Measuring a vehicle: its models, their fit to a drive, and a test drive. It needs no ROS."""
