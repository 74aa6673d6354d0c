about: A minute behind a parked car with a noisy gap, and then it drives off
duration: 110
speed: 10
gap: 50
sensor: {gap_noise: 0.2, lead_speed: false}
leader:
  speed: 0
  events: [{at: 90, do: speed, speed: 10, rate: 1.5}]
