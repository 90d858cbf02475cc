format: 1
tables:
  - source: EU 2021, Section 9.8.2
    values: {construction: flange output, input_style: keyed}
  - source: EU 2021, Table T-15, and F-Series JP, Table T-18
    values:
      caveat: >-
        The spur gears. The figure that explains zSo is missing; we read it as the pinion's distance from the output face.
        What the ring of three output bolts screws into: they also hold the gearbox together, so the mating part must
        take all three (F-Series JP, Table T-18).
  - source: EU 2021, Section 3.4
    columns: [type, housing_style]
    rows: [[F2CF, flanged], [[F2C, FC], cylinder]]
  - source: EU 2021, Section 3.4
    columns: [size, largest_input_bore]
    rows: [[T155, 14], [T255, 17], [T355, 22], [[T455, T555], 28], [[T655, T755], 35]]
  - source: EU 2021, Table T-15
    columns: [size, output_bore, pinion_depth]  # Y, zSo
    rows:
      - [T155, 23.5, 17.5]
      - [T255, 28, 19.0]
      - [T355, 35, 22.5]
      - [T455, 42, 24.5]
      - [T555, 47, 27.5]
      - [T655, 58, 31.0]
      - [T755, 62, 34.5]
  - source: EU 2021, Table T-15
    columns: [type, size, rear_pilot_diameter, housing_pilot_diameter]  # X, Z
    rows:
      - [[F2C, FC], T155, 125, 125]
      - [[F2C, FC], T255, 155, 155]
      - [[F2C, FC], T355, 185, 185]
      - [[F2C, FC], T455, 230, 230]
      - [[F2C, FC], T555, 260, 260]
      - [[F2C, FC], T655, 295, 295]
      - [[F2C, FC], T755, 330, 330]
      - [F2CF, T155, 124, 124]
      - [F2CF, T255, 160, 160]
      - [F2CF, T355, 190, 190]
      - [F2CF, T455, 220, 220]
      - [F2CF, T555, 250, 250]
      - [F2CF, T655, 284, 284]
      - [F2CF, T755, 328, 328]
  - source: F-Series JP, Table T-17
    where: {type: [F2C, FC]}
    values: {housing_pilot_diameter_fit: h7, rear_pilot_diameter_fit: h7, output_bore_fit: H7,
             housing_pilot_diameter_mating_fit: H7, rear_pilot_diameter_mating_fit: H7, output_bore_mating_fit: h7}
  - source: F-Series JP, Table T-17
    provenance: estimated
    uncertainty: 3
    note: The table gives this as the greatest depth of the mating part's seat.
    where: {type: [F2C, FC]}
    columns: [size, housing_pilot_length, rear_pilot_length]  # e, f
    rows: [[[T155, T255, T355], 8, 8], [[T455, T555, T655], 10, 10], [T755, 15, 15]]
  - source: EU 2021, Table T-16
    columns: [size, output_bolt_circle, output_bolt_circle_2, output_bolt_circle_3]
    rows:
      - [T155, 72, 66, {value: 45, note: "Both editions print 45, but the torque printed for this ring implies 50."}]
      - [T255, 84, 82, 50]
      - [T355, 104, 102, 63]
      - [T455, 135, 129, {value: 93, source: "F-Series JP, Table T-18", note: "EU 2021 prints 63; the ring's torque confirms 93."}]
      - [T555, 165, 150, 115]
      - [T655, 180, 170, 115]
      - [T755, 200, 190, 130]
  - source: F-Series JP, Table T-18
    where: {type: [F2C, FC]}
    columns: [size, housing_bolt_circle]
    rows: [[T155, 114], [T255, 142], [T355, 171], [T455, 210], [T555, 240], [T655, 272], [T755, 305]]
  - source: EU 2021, Table T-16
    provenance: estimated
    note: From the transmittable torque, scaled as for F2C-T. The middle of the flange lies within 2 mm of it.
    where: {type: F2CF}
    columns: [size, housing_bolt_circle]
    rows:
      - [T155, {value: 133, uncertainty: 2.5}]
      - [T255, {value: 173, uncertainty: 3.5}]
      - [T355, {value: 205, uncertainty: 4}]
      - [T755, {value: 347.5, uncertainty: 7}]
  - source: EU 2021, Table C-21
    provenance: estimated
    uncertainty: 3
    note: As derived for the C frame that has the same flange and pilot.
    where: {type: F2CF}
    columns: [size, housing_bolt_circle]
    rows: [[T455, 238], [T555, 272], [T655, 304]]
