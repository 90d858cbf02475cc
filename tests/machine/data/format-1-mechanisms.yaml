# A machine file of format 1, with every key of a mechanism. It must keep giving its figures, so never edit it.
format: 1
gravity: [0 m/s2, 0 m/s2, -10 m/s2]
parts:
  pinion: {mass: 3 kg, centre: [450 mm, 0 mm, 30 mm], inertia: [0.01 kg m2, 0.01 kg m2, 0.01 kg m2]}
  table: {mass: 3000 kg, centre: [0 mm, 0 mm, 200 mm], inertia: [400 kg m2, 400 kg m2, 800 kg m2]}
  motor pulley: {mass: 0.5 kg, centre: [650 mm, 0 mm, -90 mm], inertia: [1 kg cm2, 1 kg cm2, 2 kg cm2]}
  input pulley: {mass: 1 kg, centre: [450 mm, 0 mm, -90 mm], inertia: [5 kg cm2, 5 kg cm2, 10 kg cm2], fixed_to: slew.input}
  carriage: {mass: 300 kg, centre: [2000 mm, 0 mm, 0 mm]}
  spindle: {mass: 0 kg}
  trolley: {mass: 50 kg, centre: [4000 mm, 0 mm, 0 mm]}
  arm: {mass: 20 kg, centre: [4000 mm, 50 mm, -500 mm]}
  cradle: {mass: 400 kg, centre: [6030 mm, 500 mm, 0 mm], inertia: [30 kg m2, 10 kg m2, 30 kg m2]}
  crank: {mass: 0 kg}
  rod: {mass: 0 kg}
  ram: {mass: 200 kg, centre: [8000 mm, 40 mm, 500 mm]}
  wheel: {mass: 0 kg}
  slide: {mass: 100 kg, centre: [10000 mm, 0 mm, 0 mm]}
  turret: {mass: 10 kg, centre: [12000 mm, 0 mm, 0 mm]}
  flag: {mass: 10 kg, centre: [12200 mm, 0 mm, 150 mm]}
joints:
  slew: {between: [ground, pinion], at: [450 mm, 0 mm, 0 mm], axis: [0, 0, 1], gearbox: F4CF-DA35-119}
  ring:
    between: [ground, table]
    at: [0 mm, 0 mm, 30 mm]
    axis: [0, 0, 1]
    moves: [{angle: 90 deg, time: 12 s, dwell: 12 s}]
    friction_torque: 200 Nm
  motor: {between: [ground, motor pulley], at: [650 mm, 0 mm, -90 mm], axis: [0, 0, 1]}
  screw: {between: [ground, spindle], at: [2000 mm, 0 mm, 0 mm], axis: [0, 0, 1], gearbox: F4CF-DA35-119}
  lift:
    kind: slider
    between: [ground, carriage]
    at: [2200 mm, 0 mm, 0 mm]
    axis: [0, 0, 1]
    drawn_at: 100 mm
    start: 80 mm
    range: [0 mm, 200 mm]
    moves:
      - {name: up, distance: 60 mm, time: 15 s, dwell: 20 s, process_force: 500 N, holding_force: 100 N}
      - {name: down, distance: -60 mm, time: 15 s, dwell: 20 s}
    friction_force: 100 N
  track:
    kind: slider
    between: [ground, trolley]
    at: [4000 mm, 0 mm, 0 mm]
    axis: [1, 0, 0]
    moves: [{distance: 2 m, time: 3 s, dwell: 1 s}, {distance: -2 m, time: 3 s, dwell: 1 s}]
    emergency_stop: {time: 0.1 s}
  swing: {between: [trolley, arm], at: [4000 mm, 0 mm, 0 mm], axis: [0, 1, 0], gearbox: F4CF-DA25-119, moves: [{dwell: 8 s}]}
  left:
    between: [ground, cradle]
    at: [6000 mm, 0 mm, 0 mm]
    axis: [0, 1, 0]
    gearbox: F4CF-DA35-119
    share: 60 %
    range: [-90 deg, 90 deg]
  right: {between: [cradle, ground], at: [6000 mm, 1000 mm, 0 mm], axis: [0, -1, 0], gearbox: F4CF-DA35-119, share: 0.5}
  steady: {between: [ground, cradle], at: [6000 mm, 1200 mm, 0 mm], axis: [0, 1, 0], takes_thrust: true}
  press: {between: [ground, crank], at: [8000 mm, 0 mm, 0 mm], axis: [0, 1, 0], gearbox: F4CF-DA35-119, range: [90 deg, 90 deg]}
  big end: {kind: cylindrical, between: [crank, rod], at: [8000 mm, 40 mm, 100 mm], axis: [0, 1, 0]}
  small end: {kind: ball, between: [rod, ram], at: [8000 mm, 40 mm, 500 mm]}
  big end's collar: {kind: planar, between: [crank, rod], at: [8000 mm, 40 mm, 100 mm], axis: [0, 1, 0]}
  column: {kind: cylindrical, between: [ground, ram], at: [8000 mm, 40 mm, 500 mm], axis: [0, 0, 1]}
  key: {kind: parallel, between: [ground, ram], at: [8000 mm, 40 mm, 500 mm], axis: [0, 1, 0]}
  feed: {between: [ground, wheel], at: [10000 mm, 0 mm, 0 mm], axis: [0, 1, 0], gearbox: F4CF-DA25-119, range: [0 deg, 720 deg]}
  guide: {kind: slider, between: [ground, slide], at: [10060 mm, 30 mm, 0 mm], axis: [0, 0, 1]}
  index:
    between: [ground, turret]
    at: [12000 mm, 0 mm, 0 mm]
    axis: [0, 0, 1]
    gearbox: none
    formula: {text: 1 - cos(time), from: 0 s, to: 6.283185307179586 s}
  wave: {between: [turret, flag], at: [12000 mm, 0 mm, 100 mm], axis: [0, 0, 1], gearbox: F4CF-DA15-119, moves: [{dwell: 6.283185307179586 s}]}
couplings:
  mesh:
    kind: gear
    joints: [slew, ring]
    radii: [50 mm, 400 mm]
    at: [400 mm, 0 mm, 30 mm]
    efficiency: 90 %
    pressure_angle: 25 deg
    helix_angle: 10 deg
  belt: {kind: belt, joints: [motor, slew.input], radii: [20 mm, 40 mm], pretension: 150 N, efficiency: 0.95}
  thread: {kind: screw, joints: [screw, lift], lead: -20 mm, efficiency: 0.4}
  teeth: {kind: rack, joints: [guide, feed], radius: 60 mm}
springs:
  return: {between: [ground, slide], ends: [[10000 mm, 0 mm, 2000 mm], [10000 mm, 0 mm, 0 mm]], force: 400 N, rate: 0 N/mm}
  cushion: {between: [ram, ground], ends: [[8000 mm, 40 mm, 500 mm], [8000 mm, 40 mm, 1500 mm]], force: -100 N, rate: 0.5 N/mm}
