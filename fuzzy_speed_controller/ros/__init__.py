"""The nodes and how they are started. The only place that imports rclpy."""
