# An index table, given by its move and its inertia. docs/motion.md explains the keys.
name: Index table
load_inertia: 60 kg m2
cycle:
  moves:
    - {angle: 90 deg, time: 1.2 s, dwell: 2 s}
  friction_torque: 40 Nm
output_load: {radial: 0 N, distance: 0 mm, axial: -3000 N}
motor: {brake_torque: 13 Nm, inertia: 12 kg cm2}
emergency_stop: {by: brake}
