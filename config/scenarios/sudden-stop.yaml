about: A leader 90 m ahead goes from 20 m/s to rest in a second
duration: 30
set_speed: 20
gap: 90
leader:
  speed: 20
  events: [{at: 3, do: speed, speed: 0, rate: 20}]
