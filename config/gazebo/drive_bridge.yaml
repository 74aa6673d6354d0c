# The topics of a drive, for ros_gz_bridge and for our own relay.
- {ros_topic_name: /clock, gz_topic_name: /clock, direction: GZ_TO_ROS,
   ros_type_name: rosgraph_msgs/msg/Clock, gz_type_name: gz.msgs.Clock}

# What the controller reads and commands. Until it is enabled, leader_node commands our car too.
- {ros_topic_name: scan, gz_topic_name: /follower/scan, direction: GZ_TO_ROS,
   ros_type_name: sensor_msgs/msg/LaserScan, gz_type_name: gz.msgs.LaserScan}
- {ros_topic_name: odom, gz_topic_name: /follower/odom, direction: GZ_TO_ROS,
   ros_type_name: nav_msgs/msg/Odometry, gz_type_name: gz.msgs.Odometry}
- {ros_topic_name: cmd_vel, gz_topic_name: /follower/cmd_vel, direction: ROS_TO_GZ,
   ros_type_name: geometry_msgs/msg/Twist, gz_type_name: gz.msgs.Twist}

# What leader_node needs to bring both cars up to speed, play the scenario, and judge the drive.
- {ros_topic_name: gazebo/leader/cmd_vel, gz_topic_name: /leader/cmd_vel, direction: ROS_TO_GZ,
   ros_type_name: geometry_msgs/msg/Twist, gz_type_name: gz.msgs.Twist}
- {ros_topic_name: gazebo/follower/truth, gz_topic_name: /follower/truth, direction: GZ_TO_ROS,
   ros_type_name: nav_msgs/msg/Odometry, gz_type_name: gz.msgs.Odometry}
- {ros_topic_name: gazebo/leader/truth, gz_topic_name: /leader/truth, direction: GZ_TO_ROS,
   ros_type_name: nav_msgs/msg/Odometry, gz_type_name: gz.msgs.Odometry}
- {ros_topic_name: gazebo/place, gz_topic_name: /place, direction: ROS_TO_GZ,
   ros_type_name: std_msgs/msg/Int32, gz_type_name: gz.msgs.Int32}
