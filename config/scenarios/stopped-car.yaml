about: A stopped car 120 m ahead, at 25 m/s
duration: 30
speed: 25
set_speed: 25
gap: 120
leader: {speed: 0}
