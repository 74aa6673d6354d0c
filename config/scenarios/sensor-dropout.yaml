about: Lost readings, and then six seconds with no gap at all
duration: 50
set_speed: 25
sensor: {gap_noise: 0.1, dropout_rate: 0.05, dropouts: [[10, 16]]}
leader: {speed: 20}
