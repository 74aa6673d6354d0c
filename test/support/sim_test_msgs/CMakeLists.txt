cmake_minimum_required(VERSION 3.21)
project(sim_test_msgs)
include(../messages.cmake)
