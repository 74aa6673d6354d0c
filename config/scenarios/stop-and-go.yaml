about: Town traffic that stops twice and moves off again
duration: 100
leader:
  speed: 14
  events:
    - {at: 5, do: speed, speed: 0, rate: 1.5}
    - {at: 24, do: speed, speed: 18, rate: 1.2}
    - {at: 48, do: speed, speed: 8, rate: 1}
    - {at: 62, do: speed, speed: 0, rate: 1.5}
    - {at: 78, do: speed, speed: 14, rate: 1.2}
