about: The leader changes lane and reveals a stopped car 80 m ahead
duration: 30
set_speed: 20
leader:
  speed: 20
  events: [{at: 5, do: cut_out, gap: 80, speed: 0}]
