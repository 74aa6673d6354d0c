# The rules that the road task starts from: eleven conditions, each offered both actions.
# None fires at the target gap and the leader's speed, so there the command is exactly 0.
inputs:
  gap:
    signal: gap_error  # m beyond the target gap
    terms:
      far too short: [[-25, 1], [-5, 0]]
      short: [[-5, 1], [0, 0]]
      long: [[0, 0], [5, 1]]
      far too long: [[5, 0], [60, 1]]
  leader:
    signal: closing_speed  # m/s above the leader's speed
    terms:
      pulling away fast: [[-8, 1], [-2, 0]]
      pulling away: [[-2, 1], [0, 0]]
      nearing: [[0, 0], [2, 1]]
      nearing fast: [[2, 0], [15, 1]]
  speed:
    signal: speed  # m/s
    terms:
      low: [[0, 1], [15, 0]]
  braking needed:
    signal: braking_needed  # m/s^2 that would match the leader's speed 2 m behind it
    terms:
      high: [[0, 0], [4, 1]]
output:
  range: [-5, 5]
  step: 0.05
  scale: 1  # y is m/s^2
  terms:
    accelerate: [[0, 0], [5, 1]]
    brake: [[-5, 1], [0, 0]]
rules:
  - {when: {gap: far too short}, then: accelerate}
  - {when: {gap: far too short}, then: brake}
  - {when: {gap: short}, then: accelerate}
  - {when: {gap: short}, then: brake}
  - {when: {gap: long}, then: accelerate}
  - {when: {gap: long}, then: brake}
  - {when: {gap: far too long}, then: accelerate}
  - {when: {gap: far too long}, then: brake}
  - {when: {leader: pulling away fast}, then: accelerate}
  - {when: {leader: pulling away fast}, then: brake}
  - {when: {leader: pulling away}, then: accelerate}
  - {when: {leader: pulling away}, then: brake}
  - {when: {leader: nearing}, then: accelerate}
  - {when: {leader: nearing}, then: brake}
  - {when: {leader: nearing fast}, then: accelerate}
  - {when: {leader: nearing fast}, then: brake}
  - {when: {braking needed: high}, then: accelerate}
  - {when: {braking needed: high}, then: brake}
  - {when: {leader: pulling away, speed: low}, then: accelerate}
  - {when: {leader: pulling away, speed: low}, then: brake}
  - {when: {leader: nearing, speed: low}, then: accelerate}
  - {when: {leader: nearing, speed: low}, then: brake}
