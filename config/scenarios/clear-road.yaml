about: The leader leaves, and the car goes to its set speed
duration: 40
set_speed: 30
leader:
  speed: 18
  events: [{at: 5, do: vanish}]
