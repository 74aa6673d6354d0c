# The paper's 20 rules with wider input sets, from which method plus starts. These can tell a long
# chase from a short one, where the paper's are level beyond about one width of the band.
inputs:
  gap:
    signal: gap_error  # m beyond the middle of the band
    terms:
      long: [[-10, 0], [65, 1]]
      short: [[-40, 1], [30, 0]]
  speed:
    signal: closing_speed_kmh  # own speed - the leader's
    terms:
      fast: [[-90, 0], [60, 1]]
      slow: [[-70, 1], [90, 0]]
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
