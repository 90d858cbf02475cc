format: 1
frames:
  F4CF-UA15: {type: F4CF, size: UA15, ratios: [60, 84, 91, 127, 139, 171]}
  F4CF-UA25: {type: F4CF, size: UA25, ratios: [78, 88, 115, 124, 145, 173]}
  F4CF-UA35: {type: F4CF, size: UA35, ratios: [82, 87, 121, 152, 166]}
  F4CF-UA45: {type: F4CF, size: UA45, ratios: [82, 99, 121, 130, 152, 166]}
  F4CF-UA55: {type: F4CF, size: UA55, ratios: [81, 97, 126, 145, 169, 241]}
  F2CF-UA65: {type: F2CF, size: UA65, ratios: [89, 121, 136, 144, 163, 171, 199, 249]}
  F2CF-UA80: {type: F2CF, size: UA80, ratios: [93, 103, 122, 155, 166, 190, 239, 283]}

tables:
  - source: Section 1.2
    provenance: derived
    note: The flange turns with the input, so with the flange fixed and the housing turning the ratio is one lower.
    values: {housing_ratio_offset: -1}
  - source: Section 3.4
    columns: [size, outer_diameter_mm]
    rows: [[UA15, 133], [UA25, 165], [UA35, 189], [UA45, 224], [UA55, 244], [UA65, 295], [UA80, 325]]
  - source: Section 3.5
    columns: [size, max_output_speed_rpm]
    rows: [[UA15, 60], [UA25, 50], [UA35, 40], [UA45, 30], [UA55, 30], [UA65, 30], [UA80, 25]]
  - source: Section 3.6
    values: {rating_method: output_speed, load_exponent: 3, rating_speed_rpm: 15}
  - source: Notes to Table UA-1
    values: {rating_floor_rpm: 5}
  - source: Notes to Table UA-1 and Section 4
    provenance: derived
    note: The table's power assumes 50 % duty. Section 4 asks for a speed limit above that, and none is printed.
    values: {rated_duty_percent: 50}
  - source: Table UA-1  # the ratios left out are exact as they stand
    columns: [size, ratio, exact_ratio]
    rows: [
      [UA15, 60, 59.5], [UA15, 84, 1603/19], [UA15, 139, 1813/13], [UA15, 171, 1883/11],
      [UA25, 78, 77.5], [UA25, 88, 965/11], [UA25, 124, 2105/17], [UA25, 173, 2245/13],
      [UA35, 87, 2003/23], [UA35, 152, 152.2], [UA35, 166, 1159/7],
      [UA45, 99, 691/7], [UA45, 130, 2213/17], [UA45, 152, 152.2], [UA45, 166, 1159/7],
      [UA55, 126, 125.8],
      [UA65, 89, 88.75], [UA65, 121, 1579/13], [UA65, 144, 3317/23], [UA65, 171, 2227/13], [UA65, 249, 249.4],
      [UA80, 93, 92.8], [UA80, 103, 1445/14], [UA80, 122, 121.96], [UA80, 155, 1087/7], [UA80, 166, 165.7],
      [UA80, 239, 1193/5], [UA80, 283, 3685/13]]
  - source: Tables UA-1 and UA-3
    note: Above 15 output rpm Table UA-1 holds this torque, but Table UA-3 and the formula lower it; the lower is used.
    columns: [size, rated_torque_nm]
    rows: [[UA15, 250], [UA25, 500], [UA35, 900], [UA45, 1320], [UA55, 2000], [UA65, 3430], [UA80, 5000]]
  - source: Notes to Table UA-1
    values: {peak_torque_cycles: 20000000}
  - source: Table UA-2
    columns: [size, peak_torque_nm, emergency_torque_nm]
    rows:
      - [UA15,   625,  1250]
      - [UA25,  1250,  2500]
      - [UA35,  2250,  4500]
      - [UA45,  3300,  6600]
      - [UA55,  5000, 10000]
      - [UA65,  8575, 17150]
      - [UA80, 12500, 25000]
  - source: Table UA-3
    columns: [size, mass_kg]
    rows: [[UA15, 4], [UA25, 6], [UA35, 11], [UA45, 17], [UA55, 22], [UA65, 38], [UA80, 56]]
  - source: Table UA-5
    provenance: derived
    note: An upper bound. The table has 0.5 and 0.75, but has lost which sizes each is for; the larger is used.
    values: {lost_motion_arcmin: 0.75}
  - source: Table UA-5
    columns: [size, test_torque_nm, lost_motion_torque_nm]
    rows: [[UA15, 250, 7.5], [UA25, 500, 15], [UA35, 900, 27], [UA45, 1320, 40], [UA55, 2000, 60],
           [UA65, 3430, 103], [UA80, 5000, 150]]
  - source: Table UA-8
    columns: [size, output_breakaway_nm]
    rows: [[UA15, 20], [UA25, 49], [UA35, 88], [UA45, 108], [UA55, 137], [UA65, 167], [UA80, 196]]
  - source: Table UA-9
    columns: [size, ratio, input_breakaway_nm]
    rows: [
      [UA15, [60, 84], 0.3], [UA15, 91, 0.2], [UA15, [127, 139, 171], 0.1],
      [UA25, [78, 88], 0.6], [UA25, [115, 124], 0.4], [UA25, [145, 173], 0.3],
      [UA35, 82, 1.1], [UA35, 87, 1.0], [UA35, 121, 0.7], [UA35, 152, 0.6], [UA35, 166, 0.5],
      [UA45, 82, 1.3], [UA45, 99, 1.1], [UA45, 121, 0.9], [UA45, 130, 0.8], [UA45, [152, 166], 0.7],
      [UA55, 81, 1.7], [UA55, 97, 1.4], [UA55, 126, 1.1], [UA55, 145, 0.9], [UA55, 169, 0.8], [UA55, 241, 0.6],
      [UA65, 89, 1.9], [UA65, 121, 1.4], [UA65, [136, 144], 1.2], [UA65, [163, 171], 1.0], [UA65, 199, 0.8],
      [UA65, 249, 0.7],
      [UA80, 93, 2.1], [UA80, 103, 1.9], [UA80, 122, 1.6], [UA80, 155, 1.3], [UA80, 166, 1.2]]
  - source: Section 8.6
    provenance: estimated
    note: The efficiency is given only as a curve. The rating tables' powers imply 0.75; 0.7 leaves a margin.
    values: {efficiency: 0.7}
  - source: Section 8.7
    values: {output_bearing: pair, combined_load_diagram: Fig. UA-5}
  - source: Table UA-10
    columns: [size, bearing_span_mm, bearing_overhang_mm]
    rows:
      - [UA15, 114.2, 20.4]
      - [UA25, 131.9, 26]
      - [UA35, 154.5, 34.8]
      - [UA45, 177.5, 38.7]
      - [UA55, 205.7, 50.9]
      - [UA65, 183.4, 32.7]
      - [UA80, 215.1, 35.9]
  - source: Table UA-11
    columns: [size, moment_stiffness_nm_per_arcmin]
    rows: [[UA15, 550], [UA25, 833], [UA35, 1127], [UA45, 1500], [UA55, 2500], [UA65, 6000], [UA80, 9000]]
  - source: Table UA-14
    columns: [size, moment_nm, axial_pull_n, axial_push_n]
    rows:
      - [UA15,   883,  3924,  3924]
      - [UA25,  1666,  5194,  5194]
      - [UA35,  2156,  7840,  7840]
      - [UA45,  3430,  8820,  8820]
      - [UA55,  4000, 10780, 10780]
      - [UA65,  7056, 11000, 11000]
      - [UA80, 10000, 13734, 13734]
  - source: Table UA-16
    values: {bolt_grade: "12.9"}
  - source: Table UA-16
    columns: [size, output_bolts, output_bolt_tightening, output_bolt_torque_nm,
              housing_bolts, housing_bolt_tightening, housing_bolt_torque_nm]
    rows:
      - [UA15, 15 x M6 + 9 x M6,    15.7 + 15.7,  1505, 16 x M5,   9.1,  1389]
      - [UA25, {value: 9 x M10 + 6 x M10, printed: 9 x M10 + 6 x M8,
                note: "The one tightening torque is that of M10, and only M10 on both circles transmits 3083 Nm."},
                                    76.5 + 76.5,  3083, 12 x M8,  38.3,  3283]
      - [UA35, 15 x M10 + 6 x M10,  76.5 + 76.5,  5848, 18 x M8,  38.3,  5707]
      - [UA45, 18 x M10 + 9 x M12,  76.5 + 133,  10262, 18 x M10, 76.5, 10646]
      - [UA55, 15 x M12 + 9 x M12,   133 + 133,  12406, 20 x M10, 76.5, 12977]
      - [UA65, 21 x M12 + 12 x M12,  133 + 133,  22321, 18 x M12,  133, 20656]
      - [UA80, 15 x M16 + 9 x M16,   331 + 331,  32221, 24 x M12,  133, 30545]
  - source: Section 8.8.3
    values: {grease_state: dry, grease_interval_h: 20000}
  - source: Table UA-17
    values: {grease: Multemp FZ No. 00, ambient_min_c: -10, ambient_max_c: 40}
  - source: Table UA-18
    note: The space inside the motor adapter takes more.
    columns: [size, grease_quantity]
    rows:
      - [UA15, "122 g horizontal, 152 g vertical 1, 143 g vertical 2"]
      - [UA25, "209 g horizontal, 261 g vertical 1, 227 g vertical 2"]
      - [UA35, "313 g horizontal, 400 g vertical 1, 361 g vertical 2"]
      - [UA45, "383 g horizontal, 487 g vertical 1, 417 g vertical 2"]
      - [UA55, "679 g horizontal, 818 g vertical 1, 748 g vertical 2"]
      - [UA65, "940 g horizontal, 1180 g vertical 1, 1090 g vertical 2"]
      - [UA80, "1700 g horizontal, 2140 g vertical 1, 1995 g vertical 2"]

  # Installation and service
  - source: Section 1.2
    provenance: derived
    note: Equations 4 and 5 give a positive ratio. The figure in Section 1.5 is missing.
    values: {output_direction: with the input}
  - source: Section 4
    values: {housing_max_c: 70}
  - source: Section 8.8.1
    values:
      runout_standard: "EN 50347:2001"
      precision_runout_percent: 50
      joint_sealing: Put liquid sealant in every joint between the gearbox and the machine
      bolts_after_stop: Renew all output and housing bolts after an emergency stop with load peaks
      bolt_locking: "Use a thread locker such as Loctite 262, or spring washers to DIN 127 A"
      bolt_washers: Protect the flange under the bolt heads with spring washers to DIN 6796
  - source: Section 8.8.2
    values:
      input_gear_depth: "With a motor mounting of your own, set the input gear to the depth on the maker's drawing"
  - source: Section 8.8.3
    values: {service_work: an overhaul, service_interval_h: 20000, service_interval_years: 3 to 5}
  - source: Table UA-18
    note: The figure that explains A and B is missing. It shows the filling and drain ports.
    columns: [size, grease_port_mm, grease_port_b_mm]
    rows: [[UA15, 29, 33], [UA25, 34, 34], [UA35, 39, 45], [UA45, 49, 50], [UA55, 54, 65], [UA65, 63, 74], [UA80, 71, 75]]

errata:
  - {source: Section 3.4, sizes: UA65, item: Ratios, printed: "89, 121, 136, 155, 166, 190, 239, 283",
     right: "89, 121, 136, 144, 163, 171, 199, 249",
     reason: "Section 3.5 and Tables UA-1 and UA-5 agree; the last five printed repeat UA80."}
  - {source: Section 3.4 and Table UA-1, sizes: [UA65, UA80], item: Type, printed: F4CF, right: F2CF,
     reason: "Section 3.5, Table UA-3 and the drawings' headings agree."}
  - {source: Section 3.4, item: Outer diameter of the cylinder, printed: 90 to 238 mm, right: the pilot of the output,
     reason: "The figures are dimension Y of Table UA-15; the housing's pilot is larger."}
  - {source: Section 4, item: Mean speed limits by duty, printed: none, right: unknown,
     reason: "The section asks for this check of UA, but no table gives the limits."}
  - {source: Section 8, item: Lowest ratio, printed: "66", right: "60", reason: "Section 3.5 and Table UA-1 start at 60."}
  - {source: Notes to Tables UA-1 and UA-3, item: Meaning of n2max, printed: input speed, right: output speed,
     reason: "Section 3.5 and the heading in Table UA-3 call it the output speed."}
  - {source: Table UA-1, sizes: UA55, item: Torque from 20 rpm up, printed: "1321, 1322, 1323, 1324, 1325, 1326 Nm", right: 1835 Nm at 20 rpm by the formula,
     reason: "The figures count up from the 1320 Nm of UA45; Table UA-3 has 1838 Nm near 20 rpm."}
  - {source: Table UA-1, sizes: [UA45, UA80], item: Torque of UA45-130 and UA80-283 above 15 rpm, printed: 1321 and 5001 Nm, right: 1320 and 5000 Nm in the pattern of this table,
     reason: "All other ratios of the size agree."}
  - {source: Table UA-3, sizes: UA65, item: Ratio 89, printed: 2306 Nm at 5000 rpm and nothing at 2000 rpm, right: nothing at 5000 rpm and 3036 Nm at 2000 rpm,
     reason: "5000 rpm is 56 output rpm, where the limit is 30."}
  - {source: Table UA-3, sizes: [UA45, UA55, UA65], item: Ratings at 30.2 to 31.8 output rpm, printed: given, right: above the top speed of 30 rpm,
     reason: "The columns are round input speeds, and five cells overshoot; the limit in Section 3.5 is used."}
  - {source: Table UA-3, sizes: [UA25, UA35, UA65, UA80], item: Labels UA35 and UA80, printed: one and two rows early,
     right: at ratios 82 and 93, reason: "Ratios 173, 199 and 249 belong to the size before in Table UA-1."}
  - {source: Table UA-3, item: Unit of inertia, printed: 10^4 kg m2, right: 10^-4 kg m2,
     reason: "Table UA-1 has the minus sign. Both tables leave the figures to the maker."}
  - {source: Table UA-5, item: Stiffness column, printed: 7.5 to 150, right: torque at which lost motion is measured,
     reason: "Each figure is 3 % of the test torque. The stiffness itself is lost."}
  - {source: Table UA-9, sizes: [UA35, UA45, UA55], item: Ratios, printed: UA35-182 and UA45-181,
     right: UA45-82 and UA55-81, reason: "Each torque is that size's output breakaway torque over that ratio."}
  - {source: Table UA-9, sizes: UA80, item: "Ratios 190, 239 and 283", printed: no rows, right: unknown,
     reason: "The table ends at ratio 166."}
