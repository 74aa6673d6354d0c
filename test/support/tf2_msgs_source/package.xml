<?xml version="1.0"?>
<package format="3">
  <name>tf2_msgs</name>
  <version>0.0.0</version>
  <description>For tests: tf2's one message, where ROS comes from wheels.</description>
  <maintainer email="maintainers@users.noreply.fuzzyspeedcontroller.example">fuzzy_speed_controller maintainers</maintainer>
  <license>Apache-2.0</license>
  <member_of_group>rosidl_interface_packages</member_of_group>
</package>
