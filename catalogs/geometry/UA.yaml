format: 1
tables:
  - source: EU 2021, Section 3.4
    values: {construction: flange output, housing_style: flanged, input_style: clamped}
  - source: EU 2021, Section 3.4
    columns: [size, largest_input_bore]
    rows: [[[UA15, UA25], 24], [[UA35, UA45, UA55, UA65], 38], [UA80, 48]]
  - source: EU 2021, Table UA-15
    columns: [size, output_bore, output_diameter, housing_pilot_diameter]  # X, Y, Z
    rows:
      - [UA15, 28, 90, 113]
      - [UA25, 32, 110, 137]
      - [UA35, 35, 130, 160]
      - [UA45, 47, 155, 188]
      - [UA55, 42, 174, 208]
      - [UA65, 55, 210, 255]
      - [UA80, 62, 238, 284]
  - source: EU 2021, Table UA-15
    values:
      caveat: >-
        The spur gears' teeth. The figure that explains Dp, yP, zSo and w is missing, so the sizes of the spur stage
        are printed, but its place at the output end is our reading.
  - source: EU 2021, Table UA-15
    columns: [size, planet_diameter, planet_depth, pinion_depth, pinion_width]  # Dp, yP, zSo, w
    rows:
      - [UA15, 104.5, 28.4, 19.0, 6]
      - [UA25, 124.3, 29.5, 18.5, 8]
      - [UA35, 143.2, 31.5, 18.5, 8]
      - [UA45, 179.0, 30.2, 18.0, 8]
      - [UA55, 199.7, 32.8, 17.5, 8]
      - [UA65, 231.3, 41.0, 26.5, 10]
      - [UA80, 262.7, 60.7, 46.0, 10]
  - source: EU 2021, Table UA-16
    columns: [size, output_bolt_circle, output_bolt_circle_2]
    rows:
      - [UA15, 72, 48]
      - [UA25, 86, 50]
      - [UA35, 107, 72]
      - [UA45, 131, 93]
      - [UA55, 140, 97]
      - [UA65, 177, 136]
      - [UA80, 193, 139]
  - source: EU 2021, Table UA-16
    values: {housing_circle_from: eu-2021}
