about: A car cuts in 15 m ahead, 3 m/s slower
duration: 30
set_speed: 25
leader:
  speed: 25
  events: [{at: 5, do: cut_in, gap: 15, speed: 22}]
