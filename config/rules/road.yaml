# The rules that the road task starts from, with equal weights and these round corners.
# None fires at the target gap and the leader's speed, so there the command is exactly 0.
# No rule brakes for more room or accelerates for less, so no weights can make the whole do that.
inputs:
  gap:
    signal: gap_error  # m beyond the target gap
    terms:
      short: [[-10, 1], [0, 0]]
      long: [[0, 0], [50, 1]]
      very long: [[50, 0], [200, 1]]
  leader:
    signal: closing_for_time_gap  # m/s^2
    terms:
      pulling away: [[-5, 1], [0, 0]]
      coming nearer: [[0, 0], [5, 1]]
  traffic:
    signal: lead_trend  # m/s^2
    terms:
      slowing: [[-10, 1], [0, 0]]
      speeding up: [[0, 0], [10, 1]]
  our speed:
    signal: speed  # m/s
    terms:
      low: [[0, 1], [10, 0]]
      not low: [[0, 0], [10, 1]]
  braking needed:
    signal: braking_foreseen  # m/s^2 that would stop us behind where the leader will stop
    terms:
      slight: [[0, 1], [2, 0]]
      high: [[2, 0], [4, 1]]
output:
  range: [-6, 6]
  step: 0.1
  scale: 1  # y is m/s^2
  terms:  # mirror images over the whole range, so that the rules' votes add up
    accelerate: [[-6, 0], [6, 1]]
    brake: [[-6, 1], [6, 0]]
rules:
  - {when: {gap: short}, then: brake}
  - {when: {gap: short, our speed: low}, then: brake}
  - {when: {gap: long, braking needed: slight}, then: accelerate}
  - {when: {gap: long, braking needed: slight, our speed: low}, then: accelerate}
  - {when: {gap: very long, braking needed: slight}, then: accelerate}
  - {when: {leader: pulling away}, then: accelerate}
  - {when: {leader: pulling away, our speed: not low}, then: accelerate}
  - {when: {leader: coming nearer}, then: brake}
  - {when: {traffic: speeding up}, then: accelerate}
  - {when: {traffic: slowing}, then: brake}
  - {when: {braking needed: high, leader: coming nearer}, then: brake}
