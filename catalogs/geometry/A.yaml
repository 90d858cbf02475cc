# The figures that explain the letters are missing. Which feature a letter means is read from the text and the sizes.
format: 1
tables:
  - source: EU 2021, Section 3.4
    columns: [type, construction, housing_style, input_style]
    rows:
      - [[FC, F1C, F2C], flange output, cylinder, keyed]
      - [F2CF, flange output, flanged, keyed]
      - [F3C, shaft output, nosed, keyed]
  - source: EU 2021, Section 3.4
    where: {type: [FC, F1C, F2C, F2CF]}
    columns: [size, largest_input_bore]
    rows: &bores [[A15, 14], [A25, 22], [A35, 30], [A45, 38], [A65, 55], [A75, 64]]
  - source: EU 2021, Section 3.4, for the size's other types
    where: {type: F3C}
    columns: [size, largest_input_bore]
    rows: *bores
  - source: EU 2021, Section 5.9.1
    where: {type: [FC, F1C]}
    values:
      protruding: >-
        A raised output pilot. The 2021 edition reads as a recess, which is modelled; the older one's fits suggest a
        spigot. If your drawing shows one, override output_pilot_height.
  - source: F-Series JP, Outline drawings of series A
    where: {type: [F2C, F2CF], size: A25}
    values:
      protruding: >-
        A part that stands proud of the output face of F2C-A25 (F-Series JP), and so perhaps of F2CF-A25. Its place
        and size are not printed: take them from the maker's drawing, and leave room in the mating part.

  # FC
  - source: EU 2021, Table A-27
    where: {type: FC}
    columns: [size, output_pilot_diameter, housing_pilot_diameter, rear_pilot_diameter, output_pilot_depth, housing_setback]
    rows:  # X, Z, W, D, E
      - [A15, 45, 115, 85, 5, 15.5]
      - [A25, 60, 145, 110, 6, 21]
      - [A35, 80, 180, 135, 6, 24]
      - [A45, 100, 220, 170, 8, 27]
      - [A65, 130, 270, 210, 8, 33]
      - [A75, 150, 310, 235, 8, 38]
  - source: F-Series JP, Table A-22
    provenance: estimated
    uncertainty: 2
    note: The diameter over which parallelism is measured. The machine's bore around it is 2 to 4 mm larger at least.
    where: {type: FC}
    columns: [size, output_diameter]
    rows: [[A15, 87], [A25, 112], [A35, 137], [A45, 172], [A65, 212], [A75, 237]]
  - source: EU 2021, Section 5.9.4
    where: {type: FC}
    columns: [size, input_bore, input_bore_fit, input_keyway_height]
    rows: [[A15, 11, H7, 12.8], [A25, 14, H7, 16.3]]
  - source: F-Series JP, Table A-22
    where: {type: FC}
    values: {housing_pilot_diameter_fit: mates H7, rear_pilot_diameter_fit: mates H7}
  # One torque is printed for both joints. Read as the housing's, it gives the middle of the ring gear's face.
  - source: F-Series JP, Table A-24
    where: {type: FC}
    values: {housing_circle_from: f-jp}
  - source: F-Series JP, Tables A-22 and A-27
    provenance: estimated
    uncertainty: 2
    note: The table gives this as the least depth of the mating part's seat.
    where: {type: [FC, F1C]}
    columns: [size, rear_pilot_length]  # k
    rows: [[A15, 4], [[A25, A35], 5], [[A45, A65, A75], 6]]

  # F1C
  - source: EU 2021, Table A-29
    where: {type: F1C}
    columns: [size, rear_pilot_diameter, output_pilot_diameter, output_pilot_diameter_fit, housing_pilot_diameter]
    rows:  # X, Y, Z or W
      - [A15, 85, 45, mates h7, 140]
      - [A25, 110, 60, mates h7, 170]
      - [A35, 135, 80, mates h7, 205]
      - [A45, 170, 100, M7, 265]
      - [A65, 210, 130, M7, 350]
      - [A75, 235, 150, M7, 430]
  - source: F-Series JP, Table A-27
    where: {type: F1C}
    columns: [size, output_pilot_depth, housing_pilot_diameter_fit, rear_pilot_diameter_fit]  # b, d, f
    rows: [[A15, 5, mates H7, mates H7], [[A25, A35], 6, mates H7, mates H7]]
  # Both joints have the same bolts, so the one torque that is printed is that of the smaller circle.
  - source: F-Series JP, Table A-29
    where: {type: F1C, size: [A15, A25, A35]}
    values: {output_circle_from: f-jp}

  # F2C and F2CF. The output bolt circle is left open: the stated bolt grade and the two editions' torques
  # give circles that differ by a sixth.
  - source: EU 2021, Table A-32
    where: {type: F2C}
    columns: [size, rear_pilot_diameter, output_diameter, housing_pilot_diameter]  # X, Y, Z
    rows: [[A15, 125, 84, 125], [A25, 155, 106, 155], [A35, 185, 133, 185], [A45, 230, 167, 230]]
  - source: F-Series JP, Table A-31
    where: {type: F2C}
    values: {housing_pilot_diameter_fit: mates H7, output_diameter_fit: h7}
  - source: EU 2021, Table A-33
    where: {type: F2CF}
    columns: [size, rear_pilot_diameter, output_diameter, housing_pilot_diameter]  # X, Y, Z
    rows: [[A15, 123, 84, 124], [A25, 160, 106, 160], [A35, 190, 133, 190], [A45, 220, 167, 220]]
  - source: F-Series JP, Table T-18
    provenance: estimated
    uncertainty: 1
    note: As printed for the F2C-T frame that has the same diameter, pilot and bolts.
    where: {type: F2C}
    columns: [size, housing_bolt_circle]
    rows: [[A15, 114], [A25, 142], [A35, 171], [A45, 210]]
  - source: EU 2021, Table T-16
    provenance: estimated
    uncertainty: 4
    note: As estimated for the F2CF-T frame that has the same flange and pilot.
    where: {type: F2CF}
    columns: [size, housing_bolt_circle]
    rows: [[A15, 133], [A25, 173], [A35, 205], [A45, 238]]

  # F3C
  - source: EU 2021, Table A-35
    where: {type: F3C}
    columns: [size, rear_pilot_diameter, shaft_diameter, housing_pilot_diameter]  # X, Y, Z
    rows:
      - [A15, 85, 35, 110]
      - [A25, 110, 45, 135]
      - [A35, 135, 55, 160]
      - [A45, 170, 70, 200]
      - [A65, 210, 90, 240]
      - [A75, 235, 100, 280]
  - source: EU 2021, Table A-25
    provenance: estimated
    uncertainty: 10
    note: Twice the distance at which the load position factor is 1.
    where: {type: F3C}
    columns: [size, shaft_length]
    rows: [[A15, 35], [A25, 45], [A35, 55], [A45, 70], [A65, 90], [A75, 100]]
