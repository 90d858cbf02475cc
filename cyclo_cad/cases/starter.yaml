# A load case for `cyclo-cad check` and `cyclo-cad select`. The figures are an example: put in your own.
# Every quantity needs its unit. What is left out is reported as not requested, never taken as zero.
format: 1

# One whole cycle, its pause included. A speed is the segment's mean: half the top speed for a ramp.
# Torque is at the output. Write input_speed instead to give the motor's speed, and then state `ratio`.
cycle:
  - {time: 0.3 s, output_speed: 10 rpm, torque: 600 Nm}    # accelerate
  - {time: 3.0 s, output_speed: 20 rpm, torque: 250 Nm}    # run
  - {time: 0.3 s, output_speed: 10 rpm, torque: 400 Nm}    # brake
  - {time: 3.6 s, output_speed: 0 rpm, torque: 0 Nm}       # pause, with the torque that is held
max_output_speed: 20 rpm

# Or a drive's trace:
#   cycle: {trace: axis2.csv}
# Or moves, from which the torques are computed with load_inertia:
#   cycle:
#     moves:
#       - {angle: 90 deg, time: 1.2 s, dwell: 2 s}
#     friction_torque: 15 Nm

emergency_stop_torque: 1700 Nm
# Or have it computed, from the motor below (brake, drive or both) or from the time that the stop takes:
#   emergency_stop: {by: both}
#   emergency_stop: {time: 0.1 s}

# Distance is from the output flange's face; the way on to the bearing is added for you. A positive axial force pulls.
output_load: {radial: 4116 N, distance: 55 mm, axial: 0 N}
# input_load: {radial: 196 N, distance: 25 mm, axial: 0 N}

# coupling: direct or chain 1, gear or timing belt 1.25, v-belt 1.5. shock: uniform 1, light 1.2, severe 1.6
# (ECY: 1.2, 1.5 and 3).
factors: {coupling: gear, shock: uniform}

# required_life: 7000 h
# dowel_pins: true
# ambient_temperature: [5 °C, 35 °C]
# load_inertia: 12 kg m2
# limits: {windup: 5 arcmin, tilt: 1 arcmin, frequency: 20 Hz}
# motor:
#   max_speed: 3000 rpm
#   rated_torque: 2.7 Nm
#   peak_torque: 8 Nm
#   brake_torque: 4 Nm
#   inertia: 3.2 kg cm2
#   shaft_diameter: 14 mm
#   shaft_length: 30 mm
#   spigot: 110 mm
#   bolt_circle: 130 mm
