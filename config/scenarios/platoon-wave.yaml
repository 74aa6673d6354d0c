about: Ten cars behind a leader whose speed swings every 20 s
duration: 120
followers: 10
leader:
  speed: 20
  waves: [{amplitude: 2, period: 20}]
