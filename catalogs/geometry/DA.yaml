format: 1
tables:
  - source: EU 2021, Section 3.4
    values: {construction: flange output, housing_style: flanged, input_style: clamped}
  - source: EU 2021, Section 3.4
    columns: [size, largest_input_bore]
    rows: [[DA15, 19], [DA25, 24], [DA35, 32], [DA40, 32], [DA45, 38], [DA50, 38]]
  - source: EU 2021, Table DA-20
    columns: [size, housing_pilot_diameter, output_pilot_diameter]  # Z, Y. The bolts lie outside Y, so it is a recess.
    rows:
      - [DA15, 113, 47]
      - [DA25, 136, 65]
      - [DA35, 160, 80]
      - [DA40, 170, 75]
      - [DA45, 186, 90]
      - [DA50, 202, 100]
  - source: EU 2021, Table DA-21
    values: {housing_circle_from: eu-2021, output_circle_from: eu-2021}
