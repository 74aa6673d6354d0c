# The topics between gazebo_node and Gazebo, for ros_gz_bridge and for our own relay.
- {ros_topic_name: gazebo/follower/cmd_vel, gz_topic_name: /follower/cmd_vel, direction: ROS_TO_GZ,
   ros_type_name: geometry_msgs/msg/Twist, gz_type_name: gz.msgs.Twist}
- {ros_topic_name: gazebo/leader/cmd_vel, gz_topic_name: /leader/cmd_vel, direction: ROS_TO_GZ,
   ros_type_name: geometry_msgs/msg/Twist, gz_type_name: gz.msgs.Twist}
- {ros_topic_name: gazebo/follower/truth, gz_topic_name: /follower/truth, direction: GZ_TO_ROS,
   ros_type_name: nav_msgs/msg/Odometry, gz_type_name: gz.msgs.Odometry}
- {ros_topic_name: gazebo/leader/truth, gz_topic_name: /leader/truth, direction: GZ_TO_ROS,
   ros_type_name: nav_msgs/msg/Odometry, gz_type_name: gz.msgs.Odometry}

# Gazebo answers each command with the number of its car, so that no step starts without it.
- {ros_topic_name: gazebo/receipt, gz_topic_name: /receipt, direction: GZ_TO_ROS,
   ros_type_name: std_msgs/msg/Int32, gz_type_name: gz.msgs.Int32}
