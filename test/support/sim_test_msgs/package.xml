<?xml version="1.0"?>
<package format="3">
  <name>sim_test_msgs</name>
  <version>0.0.0</version>
  <description>For tests: messages with the field paths of Ackermann's and Autoware's.</description>
  <maintainer email="maintainers@users.noreply.fuzzyspeedcontroller.example">fuzzy_speed_controller maintainers</maintainer>
  <license>Apache-2.0</license>
  <member_of_group>rosidl_interface_packages</member_of_group>
</package>
