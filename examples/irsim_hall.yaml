# The world of drive_irsim.py: a round robot 0.4 m wide, in a hall 3 m wide.
world: {width: 30, height: 4, offset: [-2, -2], step_time: 0.1}
robot:
  - kinematics: {name: diff}
    shape: {name: circle, radius: 0.2}
    state: [0, 0, 0]
    vel_min: [-1.0, -2.0]
    vel_max: [1.0, 2.0]
    acce: [1.5, 4.0]
    sensors:
      - {name: lidar2d, range_min: 0.12, range_max: 8, angle_range: 4.71, number: 271, noise: true, std: 0.02}
obstacle:
  - shape: {name: linestring, vertices: [[-1, 1.5], [26, 1.5], [26, -1.5], [-1, -1.5]]}
    state: [0, 0, 0]
