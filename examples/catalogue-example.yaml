# The duty with which the catalogue selects F4C-C25-119.
format: 1
ratio: 119
cycle:
  - {time: 0.3 s, input_speed: 1250 rpm, torque: 600 Nm}
  - {time: 3.0 s, input_speed: 2500 rpm, torque: 250 Nm}
  - {time: 0.3 s, input_speed: 1250 rpm, torque: 400 Nm}
  - {time: 3.6 s, input_speed: 0 rpm, torque: 0 Nm}
max_input_speed: 2500 rpm
emergency_stop_torque: 1700 Nm
output_load: {radial: 4116 N, distance: 55 mm, axial: 0 N}
input_load: {radial: 196 N, distance: 25 mm, axial: 0 N}
factors: {coupling: gear, shock: uniform, input_coupling: timing belt, input_shock: light}
