# A chain conveyor on a Cyclo 6000 gearmotor: cyclo-cad check CHHM5-6135-R2-29 examples/conveyor.yaml
name: Chain conveyor
ratio: 29
cycle:
  - {time: 8 h, input_speed: 1450 rpm, torque: 540 Nm}
output_element: {pitch_radius: 60 mm, distance: 30 mm}  # the sprocket, from the shaft's shoulder
factors: {coupling: chain, shock: light}
gravity: [0, -1, 0]                                     # shaft horizontal, feet down
ambient_temperature: [5 °C, 30 °C]
load_inertia: 6 kg m2
motor: {rated_torque: 24.4 Nm, starting_torque: 55 Nm, peak_torque: 65 Nm}
limits: {starting_time: 0.5 s}
ratings:
  - gearbox: 6135-29
    input_speed: 1450 rpm
    rated_torque: 800 Nm
    source: MADE UP for this example
