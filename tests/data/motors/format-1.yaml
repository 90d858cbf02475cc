format: 1
motors:
  - name: Made-up 100
    rated_torque: 5 Nm
    peak_torque: 15 Nm
    starting_torque: 12 Nm
    max_speed: 5000 rpm
    inertia: 4 kg cm2
    brake_torque: 6 Nm
    mass: 5.5 kg
    shaft_diameter: 19 mm
    shaft_length: 40 mm
    spigot: 95 mm
    bolt_circle: 115 mm
    flange_size: 100 mm
    flange_thickness: 10 mm
    body_length: 190 mm
  - {name: Made-up 60, rated_torque: 1.3 Nm}
