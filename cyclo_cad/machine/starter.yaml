# A machine for `cyclo-cad verify`. The figures are an example: put in your own.
# Every quantity needs its unit. Positions and directions are the world's, with the machine as drawn.
format: 1
gravity: [0, 0, -1]

# Inertia is about the centre: xx, yy, zz, then optionally xy, xz, yz. Without it a part is a point mass,
# which needs too little torque if the part is large for its distance from the axis.
parts:
  arm: {mass: 40 kg, centre: [400 mm, 60 mm, 0 mm], inertia: [0.1 kg m2, 2 kg m2, 2 kg m2]}
  tool: {mass: 25 kg, centre: [900 mm, 60 mm, 0 mm], fixed_to: arm}

# `at` is the centre of the output face, and `axis` points out of it. The housing is on the first part.
# Angles count from the drawn pose, right-handed about the axis. A joint also takes a load case's keys.
joints:
  shoulder:
    kind: revolute
    between: [ground, arm]
    at: [0 mm, 0 mm, 0 mm]
    axis: [0, 1, 0]
    gearbox: F4CF-DA35-119
    range: [-90 deg, 30 deg]
    moves:
      - {name: lift, angle: -60 deg, time: 1.5 s, ramp: 0.5 s, dwell: 2 s}
      - {name: lower, angle: 60 deg, time: 1.5 s, dwell: 2 s}
    emergency_stop: {time: 0.1 s}

# A direction stays fixed in the world, unless `turns_with` names a part.
loads:
  push: {part: arm, at: [900 mm, 60 mm, 0 mm], force: [0 N, 0 N, -200 N], segments: [lower]}

# A spring's force is its pull as drawn; a gas spring's is negative.
# springs:
#   balancer: {between: [ground, arm], ends: [[0 mm, 60 mm, 400 mm], [200 mm, 60 mm, 0 mm]], force: 1500 N, rate: 2 N/mm}

# A joint without a gearbox is a hinge or a slider: in a loop, behind a stage, or with moves that something else makes.
# A stage (gear, rack, belt or screw) ties two joints, and either may have the moves. For a belt on the input, add
#   to parts:   pulley: {mass: 0.3 kg, centre: [200 mm, -110 mm, 0 mm], inertia: [1 kg cm2, 1 kg cm2, 1 kg cm2]}
#   to joints:  motor: {between: [ground, pulley], at: [200 mm, -110 mm, 0 mm], axis: [0, 1, 0]}
# couplings:
#   belt: {kind: belt, joints: [motor, shoulder.input], radii: [20 mm, 40 mm], pretension: 100 N}
