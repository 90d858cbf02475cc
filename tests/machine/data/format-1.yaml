# A machine file of format 1, with every key. It must keep giving its figures, so never edit it.
format: 1
gravity: [0 m/s2, 0 m/s2, -10 m/s2]
parts:
  stand:
  table: {mass: 100 kg, centre: [0 mm, 0 mm, 50 mm], inertia: [6 kg m2, 6 kg m2, 10 kg m2, 0.1 kg m2, 0 kg m2, 0 kg m2]}
  bracket: {mass: 0 kg, fixed_to: table}
  wheel: {mass: 20 kg, centre: [0 mm, 0 mm, 300 mm], inertia: [1 kg m2, 1 kg m2, 2 kg m2], source: weighed}
  spin.housing: {mass: 10 kg, centre: [0 mm, 0 mm, 150 mm]}
  drum: {mass: 30 kg, centre: [2000 mm, 50 mm, -200 mm]}
joints:
  feet: {kind: fixed, between: [ground, stand]}
  index:
    kind: revolute
    between: [stand, table]
    at: [0 mm, 0 mm, 0 mm]
    axis: [0, 0, 1]
    x_axis: [0, 1, 0]
    gearbox: F4CF-DA25-119
    edition: eu-2021
    adapter: H50G
    detail: mounting
    overrides: {format: 1, frame: F4CF-DA25, source: drawing 4711, dimensions: {length: 62 mm}}
    drawn_at: 10 deg
    start: 0 deg
    moves: [{name: turn, angle: 90 deg, time: 1.2 s, ramp: 0.4 s, profile: trapezoid, dwell: 2 s, process_torque: 5 Nm, holding_torque: 7 Nm}]
    friction_torque: 10 Nm
    factors: {shock: 1.2}
  spin:
    between: [bracket, wheel]
    at: [0 mm, 0 mm, 200 mm]
    axis: [0, 0, 1]
    gearbox: F4CF-DA15-119
    angles: {file: angles.csv, column: J1}
  winch:
    between: [ground, drum]
    at: [2000 mm, 0 mm, 0 mm]
    axis: [0, 1, 0]
    gearbox: F4CF-DA25-119
    range: [0 deg, 30 deg]
    cycle:
      - {name: wind, time: 2 s, output_speed: 10 rpm, torque: 100 Nm}
      - {name: rest, time: 3 s, output_speed: 0 rpm, torque: 0 Nm}
loads:
  press: {part: wheel, joint: index, at: [0 mm, 0 mm, 300 mm], force: [0 N, 0 N, -500 N], segments: [turn]}
  rope: {part: drum, at: [2000 mm, 50 mm, -100 mm], force: [-400 N, 0 N, 0 N], turns_with: drum, segments: wind}
  hook: {part: drum, at: [2000 mm, 50 mm, -200 mm], mass: 10 kg}
  jam: {part: drum, torque: [0 Nm, 300 Nm, 0 Nm], emergency: true}
  belt: {joint: winch, side: input, at: [2000 mm, -100 mm, 0 mm], force: [150 N, 0 N, 0 N]}
findings:
  - {kind: note, text: The drum is the prototype's., joints: [winch]}
