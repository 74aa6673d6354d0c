# The paper's 20 rules (its Table 1), in its order. The shapes of the sets are a reconstruction:
# see docs/paper.md. A set is a list of corners [position, degree], level beyond its ends.
inputs:
  gap:
    signal: band_offset  # (gap - middle of the band) / width of the band
    terms:
      long: [[-1, 0], [1.5, 1]]
      short: [[-1.5, 1], [1, 0]]
  speed:
    signal: closing_speed_kmh  # own speed - the leader's
    terms:
      fast: [[-10, 0], [4, 1]]
      slow: [[-4, 1], [10, 0]]
output:
  range: [-5, 5]
  step: 0.1
  scale: 0.5555555555555556  # m/s^2 at y = 1: the paper's 2 km/h a second
  terms:
    strong acceleration: [[2, 0], [5, 1]]
    weak acceleration: [[0, 0], [3, 1], [4, 1], [5, 0.5]]
    strong deceleration: [[-5, 1], [-2, 0]]
    weak deceleration: [[-5, 0.5], [-4, 1], [-3, 1], [0, 0]]
    none: [[0, 1]]  # a lone corner is crisp
rules:
  - {when: {gap: long, speed: fast}, then: strong acceleration}
  - {when: {gap: long, speed: fast}, then: weak acceleration}
  - {when: {gap: long, speed: fast}, then: strong deceleration}
  - {when: {gap: long, speed: fast}, then: weak deceleration}
  - {when: {gap: long, speed: fast}, then: none}
  - {when: {gap: long, speed: slow}, then: strong acceleration}
  - {when: {gap: long, speed: slow}, then: weak acceleration}
  - {when: {gap: long, speed: slow}, then: strong deceleration}
  - {when: {gap: long, speed: slow}, then: weak deceleration}
  - {when: {gap: long, speed: slow}, then: none}
  - {when: {gap: short, speed: fast}, then: strong acceleration}
  - {when: {gap: short, speed: fast}, then: weak acceleration}
  - {when: {gap: short, speed: fast}, then: strong deceleration}
  - {when: {gap: short, speed: fast}, then: weak deceleration}
  - {when: {gap: short, speed: fast}, then: none}
  - {when: {gap: short, speed: slow}, then: strong acceleration}
  - {when: {gap: short, speed: slow}, then: weak acceleration}
  - {when: {gap: short, speed: slow}, then: strong deceleration}
  - {when: {gap: short, speed: slow}, then: weak deceleration}
  - {when: {gap: short, speed: slow}, then: none}
