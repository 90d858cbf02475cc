format: 1
frame: F4CF-DA25
source: Drawing 1234, revision B
dimensions:
  length: 81.5 mm
  flange_thickness: 18 mm
  housing_bolt_circle: 147 mm
  housing_bolt_angle: 11.25 deg
  output_bolt_depth:
adapters:
  H50G:
    motor_bolt_angle: [40 deg, 140 deg, 220 deg, 320 deg]
    clamp_diameter: 45 mm
