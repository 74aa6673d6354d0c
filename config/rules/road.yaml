# The rules that the road task starts from, with equal weights and these round corners.
# None fires at the target gap and the leader's speed, so there the command is exactly 0.
# No rule brakes for more room or accelerates for less, so no weights can make the whole do that.
inputs:
  gap:
    signal: gap_error  # m beyond the target gap
    terms:
      short: [[-80, 1], [0, 0]]
      long: [[0, 0], [30, 1]]
      very long: [[30, 0], [300, 1]]
      not very long: [[30, 1], [300, 0]]
  leader:
    signal: closing_for_time_gap  # m/s^2
    terms:
      pulling away: [[-8, 1], [0, 0]]
      coming nearer: [[0, 0], [4, 1]]
  traffic:
    signal: lead_trend  # m/s^2
    terms:
      slowing: [[-12, 1], [0, 0]]
      speeding up: [[0, 0], [16, 1]]
  its speed:
    signal: lead_speed  # m/s
    terms:
      above a crawl: [[0, 0], [7, 1]]
  our speed:
    signal: speed  # m/s
    terms:
      above a crawl: [[0, 0], [5, 1]]
  collision:
    signal: closing_rate  # 1 / time to collision
    terms:
      near: [[0.05, 0], [0.8, 1]]
  braking needed:
    signal: braking_needed  # m/s^2 that would match the leader's speed 2 m behind it
    terms:
      high: [[0.8, 0], [1.7, 1]]
      very high: [[1.7, 0], [3, 1]]
output:
  range: [-4, 4]
  step: 0.05
  scale: 1  # y is m/s^2
  terms:  # mirror images over the whole range, so that the rules' votes add up
    accelerate: [[-4, 0], [4, 1]]
    brake: [[-4, 1], [4, 0]]
rules:
  - {when: {gap: short}, then: brake}
  - {when: {gap: long}, then: accelerate}
  - {when: {gap: very long}, then: accelerate}
  - {when: {leader: pulling away}, then: accelerate}
  - {when: {leader: pulling away, its speed: above a crawl}, then: accelerate}
  - {when: {leader: coming nearer, gap: not very long}, then: brake}
  - {when: {leader: coming nearer, gap: not very long, our speed: above a crawl}, then: brake}
  - {when: {traffic: speeding up}, then: accelerate}
  - {when: {traffic: slowing, gap: not very long}, then: brake}
  - {when: {collision: near}, then: brake}
  - {when: {braking needed: high}, then: brake}
  - {when: {braking needed: very high}, then: brake}
