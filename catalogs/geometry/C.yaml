format: 1
tables:
  - source: EU 2021, Section 3.4
    values: {construction: flange output, input_style: hollow}
  - source: EU 2021, Section 3.4
    columns: [type, housing_style]
    rows: [[[F4CF, F2CF], flanged], [[F4C, F2C], cylinder]]
  # Y is a recess where the output bolts lie outside it, and otherwise the rim of the flange.
  # The fits then only make sense as those of the mating part.
  - source: EU 2021, Table C-20
    columns: [size, rear_pilot_diameter, input_diameter, output_pilot_diameter, output_diameter, housing_pilot_diameter]
    rows:  # W, X, Y, Y, Z
      - [C15, 137, 49.5, 71, ~, 137]
      - [C25, 185, 59, ~, 133, 185]
      - [C35, 220, 79, ~, 167, 220]
      - [C45, 250, 94, ~, 192, 250]
      - [C55, 284, 109, ~, 218, 284]
      - [C65, 320, 119, ~, 245, 320]
  - source: EU 2021, Table C-20
    columns: [size, output_pilot_diameter_fit, output_diameter_fit]
    rows: [[C15, mates h7, ~], [[C25, C35, C45, C55, C65], ~, mates H7]]
  - source: EU 2021, Section 7.9
    where: {size: C25}
    values: {housing_bolt_hole: 9}
  - source: EU 2021, Table C-21
    values: {housing_circle_from: eu-2021, output_circle_from: eu-2021, input_circle_from: eu-2021}
