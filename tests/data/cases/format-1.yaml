# A case of format 1 that uses its keys widely. Every later release must read it to the same figures.
format: 1
name: Axis 2
ratio: 119
fixed: flange
basis: static
cycle:
  - {name: out, time: 1 s, input_speed: 1200 rpm, torque: 300 Nm}
  - {time: 2 s, output_speed: -10 rpm, torque: -100 Nm}
  - {time: 4 s, input_speed: 0 rpm, torque: 50 Nm}
max_input_speed: 2000 rpm
max_output_speed: 20 rpm
peak_torque: 350 Nm
emergency_stop_torque: 900 Nm
emergency_stop: {by: brake, load_torque: 50 Nm}
stroke: 60 deg
output_load:
  - {name: reach, radial: 1000 N, distance: 81.3 mm, axial: -100 N, axial_offset: 50 mm, moment: 5 Nm}
  - {force: [0 N, 50 N, 20 N], couple: [3 Nm, 4 Nm], distance: 10 mm, axial_direction: unknown}
output_element: {pitch_radius: 250 mm, distance: 81.3 mm}
output_supported: false
input_load: {axial: 20 N}
input_element: {pitch_radius: 30 mm, distance: 20 mm}
factors: {coupling: gear, shock: 1.2, input_coupling: v-belt, input_shock: uniform}
required_life: 7000 h
ambient_temperature: [5 °C, 35 °C]
conditions: [dust]
load_inertia: 2 kg m2
gravity: [0, -1, 0]
limits: {windup: 8 arcmin, tilt: 2 arcmin, frequency: 10 Hz, static_safety: 3}
motor:
  shaft_diameter: 14 mm
  shaft_length: 30 mm
  spigot: 110 mm
  bolt_circle: 130 mm
  rated_torque: 4 Nm
  peak_torque: 8 Nm
  brake_torque: 4 Nm
  max_speed: 3000 rpm
  inertia: 3.2 kg cm2
open_items: [The gripper has no mass.]
masses_left_out: [Cables]
notes: ["Torques: from the assembly."]
warnings: [The pause is a guess.]
