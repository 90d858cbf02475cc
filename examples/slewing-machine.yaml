# A jib crane on a slewing ring. A pinion turns the ring, and the motor drives the pinion's gearbox through a belt.
# A second gearbox lifts the jib, with the help of a spring. docs/machine.md works out the figures.
format: 1
gravity: [0, 0, -1]

parts:
  pinion: {mass: 3 kg, centre: [450 mm, 0 mm, 30 mm], inertia: [30 kg cm2, 30 kg cm2, 40 kg cm2]}
  platform: {mass: 1200 kg, centre: [0 mm, 0 mm, 200 mm], inertia: [200 kg m2, 200 kg m2, 380 kg m2]}
  jib: {mass: 60 kg, centre: [800 mm, 60 mm, 900 mm], inertia: [0.3 kg m2, 13 kg m2, 13 kg m2]}
  motor pulley: {mass: 0.3 kg, centre: [650 mm, 0 mm, -120 mm], inertia: [0.5 kg cm2, 0.5 kg cm2, 0.8 kg cm2]}
  input pulley: {mass: 0.6 kg, centre: [450 mm, 0 mm, -120 mm], inertia: [2 kg cm2, 2 kg cm2, 3 kg cm2], fixed_to: slew.input}

joints:
  slew:
    between: [ground, pinion]
    at: [450 mm, 0 mm, 0 mm]
    axis: [0, 0, 1]
    gearbox: F4CF-DA35-59
    factors: {coupling: gear, input_coupling: timing belt}
    motor: {rated_torque: 4 Nm, peak_torque: 12 Nm, brake_torque: 4 Nm, max_speed: 4500 rpm, inertia: 6 kg cm2}
    emergency_stop: {by: brake}
  motor: {between: [ground, motor pulley], at: [650 mm, 0 mm, -120 mm], axis: [0, 0, 1]}
  ring:  # the moves are given at the load
    between: [ground, platform]
    at: [0 mm, 0 mm, 30 mm]
    axis: [0, 0, 1]
    moves: [{angle: 90 deg, time: 6 s, dwell: 6 s}, {angle: -90 deg, time: 6 s, dwell: 6 s}]
    friction_torque: 250 Nm
  luff:
    between: [platform, jib]
    at: [0 mm, 0 mm, 900 mm]
    axis: [0, 1, 0]
    gearbox: F4CF-DA25-119
    range: [-60 deg, 0 deg]
    moves: [{dwell: 7 s}, {angle: -30 deg, time: 2 s, dwell: 10 s}, {angle: 30 deg, time: 2 s, dwell: 3 s}]
    emergency_stop: {time: 0.2 s}

couplings:
  mesh: {kind: gear, joints: [slew, ring], radii: [50 mm, 400 mm], at: [400 mm, 0 mm, 30 mm], efficiency: 95 %}
  belt: {kind: belt, joints: [motor, slew.input], radii: [20 mm, 30 mm], pretension: 80 N}

springs:
  balancer: {between: [platform, jib], ends: [[0 mm, 60 mm, 1300 mm], [300 mm, 60 mm, 900 mm]], force: 1500 N, rate: 3 N/mm}
