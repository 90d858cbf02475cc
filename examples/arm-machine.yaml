# A two-axis arm that carries 20 kg. docs/machine.md works through it on paper.
# It is drawn with the upper arm upright and the forearm level, along X.
format: 1
gravity: [0, 0, -1]

parts:
  upper arm: {mass: 22 kg, centre: [0 mm, 50 mm, 300 mm], inertia: [0.8 kg m2, 0.8 kg m2, 0.06 kg m2]}
  elbow motor: {mass: 5 kg, centre: [0 mm, 190 mm, 600 mm], fixed_to: upper arm}
  forearm: {mass: 12 kg, centre: [300 mm, -60 mm, 600 mm], inertia: [0.03 kg m2, 0.5 kg m2, 0.5 kg m2]}
  gripper: {mass: 6 kg, centre: [700 mm, -60 mm, 600 mm], fixed_to: forearm}
  workpiece: {mass: 20 kg, centre: [800 mm, -60 mm, 600 mm], fixed_to: gripper}

joints:
  shoulder:
    kind: revolute
    between: [ground, upper arm]
    at: [0 mm, 0 mm, 0 mm]
    axis: [0, 1, 0]
    gearbox: F4CF-DA35-119
    range: [-30 deg, 90 deg]
    moves:
      - {name: reach, angle: 40 deg, time: 2 s, dwell: 3 s}
      - {name: return, angle: -40 deg, time: 2 s, dwell: 3 s}
    emergency_stop: {time: 0.1 s}
  elbow:
    kind: revolute
    between: [upper arm, forearm]
    at: [0 mm, -10 mm, 600 mm]
    axis: [0, -1, 0]
    gearbox: F4CF-DA25-119
    range: [-60 deg, 100 deg]
    moves:  # it moves while the shoulder stands
      - {name: wait, dwell: 2.5 s}
      - {name: lift, angle: 40 deg, time: 1.5 s, dwell: 3.5 s}
      - {name: lower, angle: -40 deg, time: 1.5 s, dwell: 1 s}

loads:
  hose: {part: upper arm, at: [0 mm, 50 mm, 500 mm], force: [0 N, 0 N, -100 N]}

payload: workpiece
