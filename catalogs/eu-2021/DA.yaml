format: 1
frames:
  F4CF-DA15: {type: F4CF, size: DA15, ratios: [41, 59, 89, 119]}
  F4CF-DA25: {type: F4CF, size: DA25, ratios: [29, 41, 59, 89, 119]}
  F4CF-DA35: {type: F4CF, size: DA35, ratios: [29, 41, 59, 89, 119]}
  F4CF-DA40: {type: F4CF, size: DA40, ratios: [41, 59, 89, 119]}
  F4CF-DA45: {type: F4CF, size: DA45, ratios: [29, 41, 59, 89, 119]}
  F4CF-DA50: {type: F4CF, size: DA50, ratios: [41, 59, 89, 119]}

tables:
  - source: Section 1.4
    provenance: derived
    note: With the flange fixed and the housing turning, the ratio is one higher.
    values: {housing_ratio_offset: 1}
  - source: Section 3.4
    columns: [size, outer_diameter_mm]
    rows: [[DA15, 136], [DA25, 159], [DA35, 189], [DA40, 198], [DA45, 221], [DA50, 238]]
  - source: Section 3.6
    values: {rating_method: input_speed, load_exponent: 3, rating_speed_rpm: 600, rating_floor_rpm: 600}
  - source: Table DA-1
    columns: [size, ratio, mean_speed_half_duty_rpm, mean_speed_full_duty_rpm]
    rows:
      - [DA15, all,               5600, 2800]
      - [DA25, [41, 59, 89, 119], 4200, 2100]
      - [DA35, [41, 59, 89, 119], 3300, 1650]
      - [DA40, all,               2900, 1450]
      - [DA45, [41, 59, 89, 119], 2600, 1300]
      - [DA50, all,               2400, 1200]
  - source: Table DA-1 and Section 3.5
    note: The overview in Section 3.5 gives ratio 29 the higher speeds of the other ratios; the lower pair is used.
    where: {ratio: 29}
    columns: [size, mean_speed_half_duty_rpm, mean_speed_full_duty_rpm]
    rows: [[DA25, 3700, 1850], [DA35, 2960, 1480], [DA45, 2240, 1120]]
  - source: Table DA-1
    columns: [size, max_input_speed_rpm, input_inertia_kgm2, mass_kg]
    rows:
      - [DA15, 6150,  0.90e-4,  4.7]
      - [DA25,    ~,  2.80e-4,  7.6]
      - [DA35, 4550,  6.73e-4, 11.8]
      - [DA40, 3950,  8.93e-4, 13.9]
      - [DA45, 3550, 16.43e-4, 17.8]
      - [DA50, 3150, 24.06e-4, 22.3]
  - source: Equation DA-1
    values: {element_rule: with_shock}
  - source: Notes to Table DA-1
    values: {peak_torque_cycles: 20000000}
  - source: Table DA-2
    columns: [size, ratio, peak_torque_nm, emergency_torque_nm]
    rows:
      - [DA15, all,                613, 1225]
      - [DA25, all,               1029, 2058]
      - [DA35, 29,                1393, 2786]
      - [DA35, [41, 59, 89, 119], 1960, 3920]
      - [DA40, all,               2500, 5000]
      - [DA45, 29,                2756, 5513]
      - [DA45, [41, 59, 89, 119], 3062, 6125]
      - [DA50, all,               4000, 8000]
  - source: Table DA-3
    columns: [size, ratio, rated_torque_nm]
    rows:
      - [DA15, [41, 59, 89],  338]
      - [DA15, 119,           340]
      - [DA25, [41, 59, 89],  567]
      - [DA25, 119,           571]
      - [DA35, [41, 59, 89], 1081]
      - [DA35, 119,          1087]
      - [DA40, [41, 59, 89], 1379]
      - [DA40, 119,          1387]
      - [DA45, [41, 59, 89], 1689]
      - [DA45, 119,          1699]
      - [DA50, [41, 59, 89], 2206]
      - [DA50, 119,          2219]
  - source: Tables DA-3 and DA-1
    note: Table DA-1 lets the rating of ratio 29 rise by 10 % more, down to 435 rpm; Table DA-3 stops at 600 rpm and is used.
    where: {ratio: 29}
    columns: [size, rated_torque_nm]
    rows: [[DA25, 567], [DA35, 768], [DA45, 1520]]
  - source: Section 6
    note: An upper bound. The lost motion column of Table DA-5 is blank.
    values: {lost_motion_arcmin: 1}
  - source: Table DA-5
    note: The column is headed test torque, but holds 3 % of the rating at 15 output rpm.
    columns: [size, ratio, lost_motion_torque_nm]
    rows: [
      [DA15, 41, 10.1], [DA15, 59, 9.03], [DA15, 89, 7.98], [DA15, 119, 7.35],
      [DA25, 29, 18.8], [DA25, 41, 16.9], [DA25, 59, 15.2], [DA25, 89, 13.4], [DA25, 119, 12.4],
      [DA35, 29, 25.4], [DA35, 41, 32.2], [DA35, 59, 28.9], [DA35, 89, 25.5], [DA35, 119, 23.5],
      [DA40, 41, 41.1], [DA40, 59, 36.8], [DA40, 89, 32.6], [DA40, 119, 30.0],
      [DA45, 29, 50.2], [DA45, 41, 50.3], [DA45, 59, 45.1], [DA45, 89, 39.8], [DA45, 119, 36.8],
      [DA50, 41, 65.7], [DA50, 59, 58.9], [DA50, 89, 52.1], [DA50, 119, 48.0]]
  - source: Table DA-5
    note: The table gives one stiffness and does not name its range of torque.
    columns: [size, stiffness_nm_per_arcmin]
    rows: [[DA15, 49], [DA25, 73], [DA35, 135], [DA40, 186], [DA45, 224], [DA50, 300]]
  - source: Table DA-7
    columns: [size, output_breakaway_nm]
    rows: [[DA15, 34], [DA25, 60], [DA35, 72], [DA40, 88], [DA45, 125], [DA50, 167]]
  - source: Table DA-8
    columns: [size, ratio, input_breakaway_nm]
    rows: [
      [DA15, 41, 2.1], [DA15, 59, 1.4], [DA15, 89, 1.0], [DA15, 119, 0.7],
      [DA25, 29, 5.2], [DA25, 41, 3.7], [DA25, 59, 2.5], [DA25, 89, 1.7], [DA25, 119, 1.3],
      [DA35, 29, 6.2], [DA35, 41, 4.4], [DA35, 59, 3.1], [DA35, 89, 2.0], [DA35, 119, 1.5],
      [DA40, 41, 5.4], [DA40, 59, 3.7], [DA40, 89, 2.5], [DA40, 119, 1.8],
      [DA45, 29, 10.8], [DA45, 41, 7.6], [DA45, 59, 5.3], [DA45, 89, 3.5], [DA45, 119, 2.6],
      [DA50, 41, 10.2], [DA50, 59, 7.1], [DA50, 89, 4.7], [DA50, 119, 3.5]]
  - source: Section 6.7.1
    values: {efficiency: 0.8, input_load_speed_rpm: 600, input_radial_exponent: 1/3, input_axial_exponent: 0.47}
  - source: Table DA-10
    curve: input_position_factor
    columns: [size, 10,   15,   20,   25,   30,   35,   40,   45,   50,   60]
    rows:
      - [DA15,    0.91, 0.99, 1.25, 1.56, 1.88, 2.19,    ~,    ~,    ~,    ~]
      - [DA25,    0.87, 0.94, 1.00, 1.25, 1.50, 1.75, 2.00,    ~,    ~,    ~]
      - [DA35,    0.85, 0.91, 0.98, 1.14, 1.36, 1.59, 1.82, 2.05,    ~,    ~]
      - [DA40,       ~, 0.91, 0.97, 1.09, 1.30, 1.52, 1.74, 1.96, 2.17,    ~]
      - [DA45,       ~, 0.88, 0.93, 0.98, 1.11, 1.30, 1.48, 1.67, 1.85, 2.22]
      - [DA50,       ~,    ~, 0.90, 0.94, 0.99, 1.13, 1.29, 1.45, 1.61, 1.94]
  - source: Table DA-10
    columns: [size, input_position_unity_mm]
    rows: [[DA15, 16], [DA25, 20], [DA35, 22], [DA40, 23], [DA45, 27], [DA50, 31]]
  - source: Table DA-12
    curve: input_radial_n
    columns: [size, ratio,  4000, 3000, 2500, 2000, 1750, 1500, 1000, 750, 600]
    rows:
      - [DA15, all,           226,  245,  265,  284,  294,  314,  353, 392, 422]
      - [DA25, all,           334,  373,  392,  422,  441,  461,  530, 589, 628]
      - [DA35, all,             ~,  491,  520,  559,  589,  618,  706, 785, 844]
      - [DA40, 41,              ~,    ~,  436,  470,  491,  517,  592, 651, 702]
      - [DA40, [59, 89, 119],   ~,    ~,  573,  617,  645,  679,  777, 855, 921]
      - [DA45, 41,              ~,    ~,  436,  470,  491,  517,  592, 651, 702]
      - [DA45, [59, 89, 119],   ~,    ~,  608,  657,  687,  726,  824, 912, 981]
      - [DA50, all,             ~,    ~,    ~,  657,  687,  726,  824, 912, 981]
  - source: Table DA-13
    curve: input_axial_n
    columns: [size, ratio,  4000, 3000, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [DA15, all,           245,  284,  314,  343,  363,  392,  471,  549,  608]
      - [DA25, all,           363,  412,  451,  500,  540,  579,  697,  804,  883]
      - [DA35, all,             ~,  540,  589,  657,  706,  755,  922, 1059, 1167]
      - [DA40, all,             ~,    ~,  797,  886,  943, 1014, 1227, 1404, 1559]
      - [DA45, 41,              ~,    ~,  956, 1061, 1130, 1215, 1470, 1683, 1869]
      - [DA45, [59, 89, 119],   ~,    ~, 1010, 1118, 1197, 1295, 1570, 1795, 2001]
      - [DA50, all,             ~,    ~,    ~, 1118, 1197, 1295, 1570, 1795, 2001]
  - source: Section 6.7.2
    values: {output_bearing: pair, combined_load_diagram: Fig. DA-6}
  - source: Fig. DA-5
    provenance: derived
    note: The rule stands only in this figure, which our source lacks. That of the other series is used.
    values: {lever_rule: assumed}
  - source: Table DA-14
    columns: [size, bearing_span_mm, bearing_overhang_mm]
    rows:
      - [DA15, 119, 23.9]
      - [DA25, 139, 30.5]
      - [DA35, 163, 37.8]
      - [DA40, 171, 41.0]
      - [DA45, 190, 49.2]
      - [DA50, 206, 52.4]
  - source: Table DA-18
    columns: [size, ratio, moment_nm, axial_pull_n, axial_push_n]
    rows:
      - [DA15, all,                883,  3924,  3924]
      - [DA25, all,               1660,  5220,  5220]
      - [DA35, 29,                1620,  6530,  6530]
      - [DA35, [41, 59, 89, 119], 2150,  6530,  6530]
      - [DA40, 41,                2430,  9000,  9000]
      - [DA40, [59, 89, 119],     2700,  9000,  9000]
      - [DA45, [29, 41],          3090, 13000, 13000]
      - [DA45, [59, 89, 119],     3430, 13000, 13000]
      - [DA50, 41,                3600, 15000, 15000]
      - [DA50, [59, 89, 119],     4000, 15000, 15000]
  - source: Table DA-19
    columns: [size, moment_stiffness_nm_per_arcmin]
    rows: [[DA15, 510], [DA25, 833], [DA35, 1127], [DA40, 1470], [DA45, 1500], [DA50, 2450]]
  - source: Table DA-21
    columns: [size, output_bolts, output_bolt_tightening, output_bolt_torque_nm,
              housing_bolts, housing_bolt_tightening, housing_bolt_torque_nm]
    rows:
      - [DA15, 12 x M8,  38.3,  1478, 16 x M5,   9.1,  1389]
      - [DA25, 18 x M8,  38.3,  2772, 16 x M6,  15.7,  2356]
      - [DA35, 16 x M10, 76.5,  4594, 16 x M8,  38.3,  5073]
      - [DA40, 16 x M10, 76.5,  5283, 18 x M8,  38.3,  6000]
      - [DA45, 18 x M10, 76.5,  6408, 16 x M10, 76.5,  9371]
      - [DA50, 18 x M12,  133, 10516, 16 x M10, 76.5, 10106]
  - source: Section 6.8.2
    values: {bolt_grade: "12.9"}
  - source: Section 6.8.3
    values: {grease_state: "filled if sealed, otherwise dry", grease_interval_h: 20000}
  - source: Table DA-22
    values: {grease: Multemp FZ No. 00, ambient_min_c: -10, ambient_max_c: 40}
  - source: Table DA-23
    columns: [size, grease_quantity]
    rows:
      - [DA15, "52 g vertical, 39 g horizontal"]
      - [DA25, "113 g vertical, 91 g horizontal"]
      - [DA35, "196 g vertical, 161 g horizontal"]
      - [DA40, "204 g vertical, 170 g horizontal"]
      - [DA45, "222 g vertical, 178 g horizontal"]
      - [DA50, "305 g vertical, 252 g horizontal"]

  # Installation and service
  - source: Section 1.1
    values: {output_direction: against the input}
  - source: Section 4
    values: {housing_max_c: 70}
  - source: Section 6.8.1
    values: {runout_standard: "EN 50347:2001", precision_runout_percent: 50}
  - source: Section 6.8.2
    values:
      bolts_after_stop: Renew all output and housing bolts after an emergency stop with load peaks
      bolt_locking: "Use a thread locker such as Loctite 262, or spring washers to DIN 127 A"
      bolt_washers: Protect the flange under the bolt heads with spring washers to DIN 6796
  - source: Section 6.8.3
    values: {service_work: an overhaul, service_interval_h: 20000, service_interval_years: 3 to 5}
  - source: Table DA-23
    note: The figure that shows from where it is measured is missing.
    columns: [size, grease_port_mm]
    rows: [[DA15, 20], [DA25, 27], [DA35, 34], [DA40, 36], [DA45, 39], [DA50, 43]]

errata:
  - {source: Section 3.5, sizes: DA15, item: Ratios, printed: "41, 59, 89", right: also 119,
     reason: "Section 3.4 and Tables DA-1 to DA-4 all list ratio 119."}
  - {source: Section 3.5, sizes: [DA25, DA35, DA45], item: Mean speed limits at ratio 29, printed: as for the other ratios,
     right: lower, reason: "Table DA-1 has a pair of its own for this ratio."}
  - {source: Section 3.5, sizes: [DA35, DA45], item: Stop torque at ratio 29, printed: 3920 and 6125 Nm,
     right: 2786 and 5513 Nm, reason: "Tables DA-2 and DA-4 agree; the overview warns only that the peak torque varies."}
  - {source: Section 6, item: Highest torsional stiffness, printed: 540 Nm/arcmin, right: 300 Nm/arcmin,
     reason: "No size in Table DA-5 reaches the summary's figure; the table is used."}
  - {source: Table DA-1, item: Unit of inertia, printed: 10^4 kg m2, right: 10^-4 kg m2,
     reason: "Table DA-3 has the minus sign."}
  - {source: Tables DA-1 and DA-3, sizes: [DA35, DA40, DA45, DA50], item: Size labels,
     printed: "on the ratio 119 row of the size before, DA50 once as A50", right: one row lower,
     reason: "The ratios rise within a size, and each such row continues the torques above it."}
  - {source: Tables DA-1 and DA-3, sizes: DA25, item: Top input speed, printed: blank, right: unknown,
     reason: "Both tables have lost the cell, so the value is absent."}
  - {source: Table DA-5, item: Torque column, printed: test torque at 1500 input rpm,
     right: 3 % of the rating at 15 output rpm, reason: "All 27 figures are 0.03 times the torque in Table DA-1."}
  - {source: Table DA-8, sizes: [DA40, DA45, DA50], item: Size labels, printed: DA45 and DA50 on their second rows,
     right: one row higher, reason: "DA40 has no ratio 29, and torque times ratio is constant within each size."}
  - {source: Table DA-12, sizes: [DA40, DA45], item: Radial loads at ratio 41, printed: one row for both sizes,
     right: possibly higher for one, reason: "It is below DA35, and the axial loads differ between the two. It is kept."}
  - {source: Tables DA-12 and DA-13, sizes: DA45, item: Input shaft loads at ratio 29, printed: no row, right: unknown,
     reason: "The rows cover ratio 41 and the ratios above it, so ratio 29 has no limits."}
