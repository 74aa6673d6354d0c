about: The leader brakes at 8 m/s^2 from 30 m/s
duration: 20
leader:
  speed: 30
  events: [{at: 3, do: speed, speed: 0, rate: 8}]
