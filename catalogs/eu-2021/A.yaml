format: 1
frames:
  FC-A15G: {type: FC, size: A15, ratios: [59, 89]}
  FC-A25G: {type: FC, size: A25, ratios: [29, 59, 89, 119]}
  FC-A35G: {type: FC, size: A35, ratios: [29, 59, 89, 119]}
  FC-A45G: {type: FC, size: A45, ratios: [29, 59, 89, 119, 179]}
  FC-A65G: {type: FC, size: A65, ratios: [29, 59, 89, 119, 179]}
  FC-A75G: {type: FC, size: A75, ratios: [29, 59, 89, 119]}
  F1C-A15: {type: F1C, size: A15, ratios: [59, 89]}
  F1C-A25: {type: F1C, size: A25, ratios: [29, 59, 89, 119]}
  F1C-A35: {type: F1C, size: A35, ratios: [29, 59, 89, 119]}
  F1C-A45G: {type: F1C, size: A45, ratios: [29, 59, 89, 119, 179]}
  F1C-A65G: {type: F1C, size: A65, ratios: [29, 59, 89, 119, 179]}
  F1C-A75G: {type: F1C, size: A75, ratios: [29, 59, 89, 119]}
  F2C-A15: {type: F2C, size: A15, ratios: [59, 89]}
  F2CF-A15: {type: F2CF, size: A15, ratios: [59, 89]}
  F2C-A25: {type: F2C, size: A25, ratios: [29, 59, 89, 119]}
  F2CF-A25: {type: F2CF, size: A25, ratios: [29, 59, 89, 119]}
  F2C-A35: {type: F2C, size: A35, ratios: [29, 59, 89, 119]}
  F2CF-A35: {type: F2CF, size: A35, ratios: [29, 59, 89, 119]}
  F2C-A45: {type: F2C, size: A45, ratios: [29, 59, 89, 119, 179]}
  F2CF-A45: {type: F2CF, size: A45, ratios: [29, 59, 89, 119, 179]}
  F3C-A15G: {type: F3C, size: A15, ratios: [59, 89]}
  F3C-A25G: {type: F3C, size: A25, ratios: [29, 59, 89, 119]}
  F3C-A35G: {type: F3C, size: A35, ratios: [29, 59, 89, 119]}
  F3C-A45G: {type: F3C, size: A45, ratios: [29, 59, 89, 119, 179]}
  F3C-A65G: {type: F3C, size: A65, ratios: [29, 59, 89, 119, 179]}
  F3C-A75G: {type: F3C, size: A75, ratios: [29, 59, 89, 119]}

tables:
  - source: Section 1.4
    provenance: derived
    note: With the flange fixed and the housing turning, the ratio is one higher.
    values: {housing_ratio_offset: 1}
  - source: Section 3.4
    columns: [frame, outer_diameter_mm]
    rows: [
      [FC-A15G,  115], [FC-A25G,  145], [FC-A35G,  180], [FC-A45G,  220], [FC-A65G,  270], [FC-A75G,  310],
      [F1C-A15,  140], [F1C-A25,  170], [F1C-A35,  205], [F1C-A45G, 265], [F1C-A65G, 350], [F1C-A75G, 430],
      [F2C-A15,  126], [F2C-A25,  156], [F2C-A35,  186], [F2C-A45,  231],
      [F2CF-A15, 145], [F2CF-A25, 190], [F2CF-A35, 222], [F2CF-A45, 256],
      [F3C-A15G, 140], [F3C-A25G, 170], [F3C-A35G, 200], [F3C-A45G, 250], [F3C-A65G, 300], [F3C-A75G, 350]]
  - source: Section 3.4
    note: The bore of the input shaft, made to order. The motor must then stand beside the axis to keep it free.
    where: {type: [FC, F1C, F2C, F2CF]}
    columns: [size, optional_bore_mm]
    rows: [[A15, 14], [A25, 22], [A35, 30], [A45, 38], [A65, 55], [A75, 64]]
  - source: Section 3.6
    values: {rating_method: input_speed, load_exponent: 3, rating_speed_rpm: 600, rating_floor_rpm: 600}
  - source: Table A-1
    columns: [size, ratio, max_input_speed_rpm, mean_speed_half_duty_rpm, mean_speed_full_duty_rpm, input_inertia_kgm2]
    rows:
      - [A15, all,                6150, 5600, 2800,  0.46e-4]
      - [A25, 29,                 4350, 3100, 1550,  1.42e-4]
      - [A25, [59, 89, 119],      5050, 4200, 2100,  1.42e-4]
      - [A35, 29,                 3500, 2500, 1250,  4.58e-4]
      - [A35, [59, 89, 119],      3950, 3300, 1650,  4.58e-4]
      - [A45, 29,                 2700, 1900,  950,  12.7e-4]
      - [A45, [59, 89, 119, 179], 3150, 2600, 1300,  12.7e-4]
      - [A65, 29,                 2200, 1500,  750,  49.5e-4]
      - [A65, [59, 89, 119, 179], 2350, 2000, 1000,  49.5e-4]
      - [A75, 29,                 1950, 1200,  600, 110.0e-4]
      - [A75, [59, 89, 119],      2000, 1750,  850, 110.0e-4]
  - source: Tables A-1 and A-3
    note: Table A-1 gives no more than its rating at 5 output rpm; Table A-3 rises further, to 600 input rpm. The lower is used.
    where: {ratio: 179}
    columns: [size, rated_torque_cap_nm]
    rows: [[A45, 1623], [A65, 2998]]
  - source: Equations A-1 and A-12
    values: {element_rule: with_shock}
  - source: Notes to Table A-1
    values: {peak_torque_cycles: 20000000}
  - source: Table A-2
    columns: [size, peak_torque_nm, emergency_torque_nm]
    rows:
      - [A15,  335,   785]
      - [A25,  721,  1930]
      - [A35, 1390,  3580]
      - [A45, 2910,  7210]
      - [A65, 5130, 13800]
      - [A75, 7610, 24000]
  - source: Table A-3
    columns: [size, ratio, rated_torque_nm]
    rows: [
      [A15, all, 196],
      [A25, 29,  373], [A25, [59, 89, 119],       460],
      [A35, 29,  657], [A35, [59, 89, 119],       879],
      [A45, 29, 1390], [A45, [59, 89, 119, 179], 1830],
      [A65, 29, 2460], [A65, [59, 89, 119, 179], 3380],
      [A75, 29, 4170], [A75, [59, 89, 119],      5140]]
  - source: Table A-5
    note: An upper bound for the standard build.
    values: {lost_motion_arcmin: 2}
  - source: Section 5
    note: An upper bound.
    values: {low_lost_motion_arcmin: 1}
  - source: Table A-5
    columns: [size, test_torque_nm, lost_motion_torque_nm]
    rows:
      - [A15,  149, 4.5]
      - [A25,  349, 11]
      - [A35,  668, 20]
      - [A45, 1390, {value: 41.7, provenance: derived, note: &lost "The cell is lost; it is defined as 3 % of the test torque."}]
      - [A65, 2570, {value: 77.1, provenance: derived, note: *lost}]
      - [A75, 3900, 117]
  - source: Table A-5
    where: {type: [FC, F1C, F2C, F2CF]}
    columns: &stiffness [size, ratio, stiffness_low_nm_per_arcmin, stiffness_nm_per_arcmin, stiffness_high_nm_per_arcmin]
    rows:
      - [A15, all,                 15,  20,   28]
      - [A25, 29,                  40,  53,   80]
      - [A25, [59, 89, 119],       52,  70,  100]
      - [A35, 29,                  70,  95,  140]
      - [A35, [59, 89, 119],      110, 145,  210]
      - [A45, 29,                 170, 220,  300]
      - [A45, [59, 89, 119, 179], 220, 300,  445]
      - [A65, 29,                 310, 400,  530]
      - [A65, [59, 89, 119, 179], 400, 530,  770]
      - [A75, 29,                 590, 740,  960]
      - [A75, [59, 89, 119],      610, 790, 1100]
  - source: Table A-5  # the figures in brackets
    where: {type: F3C}
    columns: *stiffness
    rows:
      - [A15, all,                 14,  18,  24]
      - [A25, 29,                  37,  47,  70]
      - [A25, [59, 89, 119],       46,  60,  81]
      - [A35, 29,                  65,  85, 120]
      - [A35, [59, 89, 119],       95, 120, 161]
      - [A45, 29,                 155, 195, 255]
      - [A45, [59, 89, 119, 179], 195, 225, 350]
      - [A65, 29,                 285, 360, 460]
      - [A65, [59, 89, 119, 179], 360, 460, 627]
      - [A75, 29,                 530, 650, 810]
      - [A75, [59, 89, 119],      550, 685, 910]
  - source: Table A-7
    columns: [size, output_breakaway_nm]
    rows: [[A15, 75], [A25, 180], [A35, 245], [A45, 360], [A65, 530], [A75, 700]]
  - source: Table A-8
    note: The size labels are scrambled; the 24 rows follow the order of sizes and ratios in Table A-1.
    columns: [size, ratio, input_breakaway_nm]
    rows: [
      [A15, 59, 1], [A15, 89, 0.8],
      [A25, 29, 5.6], [A25, 59, 2.8], [A25, 89, 2.45], [A25, 119, 1.9],
      [A35, 29,   7], [A35, 59, 2.8], [A35, 89,  2.0], [A35, 119,   2],
      [A45, 29,   8], [A45, 59, 4.3], [A45, 89, 3.15], [A45, 119,   2], [A45, 179, 1.8],
      [A65, 29,   9], [A65, 59,   5], [A65, 89,  4.5], [A65, 119, 3.8], [A65, 179, 2.6],
      [A75, 29,  20], [A75, 59, 6.5], [A75, 89,  5.5], [A75, 119, 4.5]]
  - source: Section 5.7.1
    values: {efficiency: 0.8, input_load_speed_rpm: 600, input_radial_exponent: 1/3, input_axial_exponent: 0.47}
  - source: Table A-9
    curve: input_radial_n
    columns: [size, 4000, 3000, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [A15,        225,  245,  255,  275,  295,  300,  350,  390,  410]
      - [A25,        330,  360,  390,  420,  440,  460,  530,  580,  628]
      - [A35,          ~,  490,  520,  560,  590,  620,  700,  780,  835]
      - [A45,          ~,    ~,  610,  660,  690,  720,  820,  900,  980]
      - [A65,          ~,    ~,    ~,  880,  930,  980, 1120, 1240, 1320]
      - [A75,          ~,    ~,    ~,    ~, 1180, 1240, 1410, 1560, 1670]
  - source: Table A-10
    curve: input_axial_n
    columns: [size, 4000, 3000, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [A15,        245,  285,  315,  345,  360,  390,  470,  550,  610]
      - [A25,        360,  410,  450,  500,  540,  580,  700,  805,  880]
      - [A35,          ~,  600,  650,  725,  765,  825, 1000, 1100, 1100]
      - [A45,          ~,    ~, 1010, 1120, 1200, 1290, 1290, 1290, 1290]
      - [A65,          ~,    ~,    ~, 1440, 1440, 1440, 1440, 1440, 1440]
      - [A75,          ~,    ~,    ~,    ~, 2120, 2280, 2770, 3170, 3210]
  - source: Table A-11
    curve: input_position_factor
    columns: [size, 10,  15,   20,   25,   30,   35,   40,   45,   50,   60,   70,   80]
    rows:
      - [A15,    0.90, 0.98, 1.25, 1.56, 1.88, 2.19,    ~,    ~,    ~,    ~,    ~,    ~]
      - [A25,    0.86, 0.93, 1.00, 1.25, 1.50, 1.75, 2.00,    ~,    ~,    ~,    ~,    ~]
      - [A35,       ~, 0.91, 0.96, 1.09, 1.30, 1.52, 1.74, 1.96, 2.17,    ~,    ~,    ~]
      - [A45,       ~,    ~, {value: 0.89, printed: 0.86, note: "The column rises by 0.05 a step, and the F series edition has 0.89."},
                                   0.94, 0.99, 1.13, 1.29, 1.45, 1.61, 1.94,    ~,    ~]
      - [A65,       ~,    ~,    ~,    ~, 0.89, 0.93, 0.97, 1.02, 1.14, 1.36, 1.59, 1.82]
      - [A75,       ~,    ~,    ~,    ~, 0.89, 0.92, 0.96, 0.99, 1.09, 1.30, 1.52, 1.74]
  - source: Section 3.4
    where: {type: FC}
    values: {output_bearing: none}
  - source: Section 5.7.2
    columns: [type, output_bearing, combined_load_diagram]
    rows: [[F1C, cross_roller, ~], [[F2C, F2CF], pair, Fig. A-8], [F3C, shaft, ~]]
  - source: Table A-14
    where: {type: F1C}
    columns: [size, moment_stiffness_nm_per_arcmin, moment_nm, bearing_diameter_mm,
              bearing_dynamic_rating_n, bearing_static_rating_n]
    rows:
      - [A15,   205,   460, 101,  26700,  25400]
      - [A25,   370,   770, 123,  29600,  31000]
      - [A35,   750,  1350, 149,  62300,  64500]
      - [A45,  3500,  3350, 210,  81000, 159000]
      - [A65,  7800,  6700, 279, 170000, 325000]
      - [A75, 15600, 14400, 340, 263000, 510000]
  - source: Table A-17
    where: {type: [F2C, F2CF]}
    columns: [size, bearing_span_mm, bearing_overhang_mm]
    rows: [[A15, 72.6, 6.5], [A25, 80.4, 8.7], [A35, 108.0, 14.5], [A45, 139.2, 20.6]]
  - source: Table A-20
    where: {type: [F2C, F2CF]}
    columns: [size, moment_nm, axial_pull_n, axial_push_n]
    rows:
      - [A15,  608, 2450,  3920]
      - [A25, 1030, 3920,  5400]
      - [A35, 1620, 5400,  7850]
      - [A45, 2550, 6870, 11800]
  - source: Table A-21
    where: {type: [F2C, F2CF]}
    columns: [size, moment_stiffness_nm_per_arcmin]
    rows: [[A15, 230], [A25, 400], [A35, 950], [A45, 1600]]
  - source: Table A-24  # printed in kN
    where: {type: F3C}
    curve: output_radial_n
    columns: [size, 5,     10,     15,     20,     25,     30,     35,     40,    50,    60,    80]
    rows:
      - [A15,   17400,  17400,  17400,  17400,  17400,  17400,  17400,  17400, 17400, 17400,     ~]
      - [A25,   31800,  31800,  31800,  31800,  31800,  29800,  28400,  27300, 25400, 24100, 22000]
      - [A35,   44400,  44400,  44400,  44400,  41100,  38800,  37000,  35500, 33200, 31300,     ~]
      - [A45,   87900,  81200,  71700,  65600,  61200,  57900,  55200,  52900, 49400, 46600,     ~]
      - [A65,  126000, 114000, 114000, 104000,  97500,  92500,  88200,  84600, 78900,     ~,     ~]
      - [A75,  157000, 153000, 135000, 124000, 115000, 109000, 104000, 100000, 93500,     ~,     ~]
  - source: Table A-25
    where: {type: F3C}
    curve: output_position_factor
    columns: [size, 10,  15,   20,   25,   30,   35,   40,   45,   50,   60, 70, 80, 90, 100]
    rows:
      - [A15,    0.91, 0.97, 1.03, 1.09, 1.16, 1.22,    ~,    ~,    ~,    ~,  ~,  ~,  ~,  ~]
      - [A25,    0.86, 0.92, 0.97, 1.03, 1.08, 1.14, 1.19, 1.25,    ~,    ~,  ~,  ~,  ~,  ~]
      - [A35,       ~, 0.88, 0.93, 0.98, 1.02, 1.07, 1.12, 1.16, 1.21,    ~,  ~,  ~,  ~,  ~]
      - [A45,       ~, 0.85, 0.88, 0.92, 0.98, 1.00, 1.04, 1.08, 1.12, 1.19,
         {value: 1.27, printed: blank,
          note: &shifted "Rows 70 to 90 stand one column too far right: each figure continues the straight line of the size before."},
         ~, ~, ~]
      - [A65,       ~,    ~, 0.84, 0.88, 0.91, 0.94, 0.97, 1.00, 1.03, 1.09,
         {value: 1.16, printed: 1.27, note: *shifted}, {value: 1.22, printed: blank, note: *shifted},
         {value: 1.28, printed: blank, note: *shifted}, ~]
      - [A75,       ~,    ~,    ~, 0.86, 0.89, 0.92, 0.95, 0.97, 1.00, 1.05,  ~,  ~,  ~, 1.27]
  - source: Section 5.8
    values: {grease_state: filled}
  - source: Section 5.8
    columns: [type, size, grease_interval_h]
    rows: [[[FC, F2C, F2CF, F3C], all, 20000], [F1C, [A15, A25, A35], 20000]]
  - source: Table A-26
    values: {grease: Citrax FA No. 2, ambient_min_c: -10, ambient_max_c: 40}
  - source: Section 5.10.4 and Table A-31
    note: For the cross roller bearing, at least twice a year. The gear is overhauled after 20000 h.
    where: {type: F1C}
    columns: [size, grease_interval_h, grease_quantity]
    rows:
      - [A45, 4000, 10 to 15 g of Shell Gadus S2 V220 2 in the bearing]
      - [A65, 4000, 25 to 30 g of Shell Gadus S2 V220 2 in the bearing]
      - [A75, 4000, 45 to 50 g of Shell Gadus S2 V220 2 in the bearing]
  - source: Tables A-28, A-30, A-34 and A-36
    values: {bolt_grade: "12.9"}
  - source: Table A-28
    note: &one_torque The table gives one transmittable torque for both joints.
    where: {type: FC}
    columns: &bolts [size, output_bolts, output_bolt_tightening, housing_bolts, housing_bolt_tightening,
                     output_bolt_torque_nm, housing_bolt_torque_nm]
    rows:
      - [A15, 12 x M5,  9.2,  8 x M5, 9.2,  470,  470]
      - [A25, 12 x M6,   16,  8 x M6,  16,  830,  830]
      - [A35, 12 x M8,   39,  8 x M8,  39, 1900, 1900]
      - [A45, 12 x M10,  77, 12 x M8,  39, 3550, 3550]
      - [A65, 12 x M12, 135, 12 x M10, 77, 7000, 7000]
      - [A75, 12 x M12, 135, 12 x M10, 77, 8000, 8000]
  - source: Table A-30
    note: *one_torque
    where: {type: F1C}
    columns: *bolts
    rows:
      - [A15, 12 x M6,   16, 12 x M6,   16,  750,  750]
      - [A25, 12 x M8,   39, 12 x M8,   39, 1700, 1700]
      - [A35, 12 x M10,  77, 12 x M10,  77, 3150, 3150]
      - [A45, 12 x M14, 210, 16 x M10,  77, 3550, 3550]
      - [A65, 16 x M16, 330, 20 x M12, 135, 7000, 7000]
      - [A75, 16 x M16, 330, 20 x M12, 135, 8000, 8000]
  - source: Table A-34
    note: *one_torque
    where: {type: F2C}
    columns: *bolts
    rows:
      - [A15, 12 x M6,   16, 16 x M6,   16,  700,  700]
      - [A25, 12 x M8,   39, 12 x M8,   39, 1500, 1500]
      - [A35, 12 x M10,  77, 16 x M8,   39, 3200, 3200]
      - [A45, 12 x M14, 210, 12 x M12, 135, 8200, 8200]
  - source: Table A-34  # with the figures in brackets
    note: *one_torque
    where: {type: F2CF}
    columns: *bolts
    rows:
      - [A15, 12 x M6,   16,  8 x M6,  16,  700,  700]
      - [A25, 12 x M8,   39, 16 x M8,  39, 1500, 1500]
      - [A35, 12 x M10,  77, 16 x M8,  39, 3200, 3200]
      - [A45, 12 x M14, 210, 16 x M10, 77, 8200, 8200]
  - source: Table A-36
    where: {type: F3C}
    columns: [size, housing_bolts, housing_bolt_tightening, housing_bolt_torque_nm]
    rows:
      - [A15,  8 x M6,  16,  550]
      - [A25,  8 x M6,  16, 1000]
      - [A35,  8 x M8,  39, 2100]
      - [A45, 12 x M8,  39, 4000]
      - [A65, 12 x M10, 77, 7700]
      - [A75, 12 x M10, 77, 9000]
  - source: Dimensioned drawings in Sections 5.9 to 5.12
    columns: [frame, mass_kg]
    rows: [
      [FC-A15G,  2.7], [FC-A25G,   5.2], [FC-A35G,   9.6], [FC-A45G,    18], [FC-A65G,  30], [FC-A75G,   46],
      [F1C-A15,  6.0], [F1C-A25,   9.5], [F1C-A35,  16.5], [F1C-A45G,   30], [F1C-A65G, 64], [F1C-A75G, 107],
      [F2C-A15,  5.0], [F2C-A25,   7.3], [F2C-A35,  13.0], [F2C-A45,  24.0],
      [F2CF-A15, 5.5], [F2CF-A25,  9.2], [F2CF-A35, 13.6], [F2CF-A45, 24.7],
      [F3C-A15G, 8.5], [F3C-A25G, 15.5], [F3C-A35G,   27], [F3C-A45G,   48], [F3C-A65G, 94], [F3C-A75G, 134]]

  # Installation and service
  - source: Section 1.1
    values: {output_direction: against the input}
  - source: Section 4
    values: {housing_max_c: 70}
  - source: Section 5.8
    values: {service_work: an overhaul, service_interval_h: 20000, service_interval_years: 3 to 5}
  - source: Section 5.10.4
    where: {type: F1C, size: [A45, A65, A75]}
    values: {bearing_regrease_months: 6}
  - source: Sections 5.9.1, 5.10.1, 5.11.1 and 5.12.1
    values: {runout_standard: "EN 50347:2001", precision_runout_percent: 50}
  - source: Sections 5.9.2, 5.10.2 and 5.11.2
    where: {type: [FC, F1C, F2C, F2CF]}
    values:
      bolts_after_stop: Renew all output and housing bolts after an emergency stop with load peaks
      bolt_locking: "Use a thread locker such as Loctite 262, or spring washers to DIN 127 A"
      bolt_washers: Protect the flange under the bolt heads with spring washers to DIN 6796
  - source: Section 5.12.1
    where: {type: F3C}
    values:
      bolts_after_stop: Renew all output and housing bolts after an emergency stop with load peaks
      bolt_locking: Use a thread locker such as Loctite 243
  - source: Table A-27
    where: {type: FC}
    columns: [size, mating_bore_min_mm, mating_bore_max_mm, mating_spigot_max_mm, mating_gap_mm,
              mating_coaxiality_mm, mating_parallelism_mm]
    rows:  # Y min., Y max., D, E, k, p
      - [A15,  89,  90, 5, 15.5, 0.030, 0.025]
      - [A25, 114, 115, 6,   21, 0.030, 0.035]
      - [A35, 139, 144, 6,   24, 0.030, 0.040]
      - [A45, 174, 182, 8,   27, 0.030, 0.050]
      - [A65, 214, 226, 8,   33, 0.030, 0.065]
      - [A75, 239, 262, 8,   38, 0.030, 0.070]

errata:
  - {source: Section 3.4, sizes: A75, item: Ratio 179 of F3C-A75G, printed: offered, right: not offered,
     reason: "No other table rates A75 at this ratio, and types FC and F1C lack it."}
  - {source: Table A-3, item: Unit of inertia, printed: 10^4 kg m2, right: 10^-4 kg m2,
     reason: "Table A-1 has the minus sign."}
  - {source: Table A-3, item: Duty speeds and inertias, printed: "on wrong rows, some twice", right: as in Table A-1,
     reason: "Table A-1 and Section 3.5 agree on the speeds."}
  - {source: Table A-3, sizes: [A65, A75], item: Ratio labels from 1750 rpm up, printed: "from 29", right: "from 59",
     reason: "Input speed over output speed gives the next ratio on each row."}
  - {source: Table A-3, sizes: A15, item: Power of ratio 59 at 4000 rpm, printed: 0.89 kW, right: 0.99 kW,
     reason: &power "Power is torque times speed over the efficiency."}
  - {source: Table A-3, sizes: A25, item: Power of ratio 59 at 2500 rpm, printed: 1.6 kW, right: 1.66 kW,
     reason: *power}
  - {source: Table A-3, sizes: A25, item: Power of ratio 119 at 1500 rpm, printed: 0.77 kW, right: 0.58 kW,
     reason: *power}
  - {source: Table A-3, sizes: A35, item: Power of ratio 29 at 750 rpm, printed: 20.8 kW, right: 2.08 kW,
     reason: *power}
  - {source: Table A-3, sizes: A35, item: Power of ratio 59 at 1000 and 750 rpm, printed: 1.76 and 1.27 kW, right: 1.67 and 1.37 kW,
     reason: *power}
  - {source: Table A-3, sizes: A35, item: Torque of ratio 59 at 3000 rpm, printed: 534 Nm, right: 543 Nm,
     reason: &formula "The rating formula and the neighbouring ratios agree."}
  - {source: Table A-3, sizes: A45, item: Torque of ratio 119 at 750 rpm, printed: 1770 Nm, right: 1710 Nm,
     reason: *formula}
  - {source: Table A-3, sizes: A65, item: Output speed and power of ratio 59 at 600 rpm, printed: 6.74 rpm and 2.98 kW, right: 10.2 rpm and 4.50 kW,
     reason: &next_row "The printed pair belongs to the next ratio."}
  - {source: Table A-3, sizes: A65, item: Output speed and power of ratio 89 at 600 rpm, printed: 5.04 rpm and 2.23 kW, right: 6.74 rpm and 2.98 kW,
     reason: *next_row}
  - {source: Table A-5, sizes: A45, item: F3C stiffness from 3 to 100 % above ratio 29, printed: 225 Nm/arcmin,
     right: probably 255 Nm/arcmin,
     reason: "The output shaft adds the same compliance to the size's five other figures. The lower, printed one is kept."}
  - {source: Table A-8, item: Size labels, printed: on every second row, right: at each ratio 29,
     reason: "The rows follow the order of sizes and ratios in Table A-1."}
  - {source: Table A-10, sizes: [A35, A45, A65, A75], item: Formula for speeds between the columns,
     printed: a law from the load at 600 rpm, right: the table's higher figures,
     reason: "The load at 600 rpm is capped for these sizes, so the speed law begins at a higher speed."}
  - {source: Table A-24, sizes: A65, item: Radial load at 10 rpm, printed: 114 kN, right: probably 126 kN,
     reason: "It repeats the row for 15 rpm, where the speed law gives the cap of 126. The lower, printed one is kept."}
  - {source: Table A-25, sizes: A45, item: Position factor at 30 mm, printed: "0.98", right: probably 0.96,
     reason: "The column rises by 0.04 a step. The higher, printed one is kept."}
  - {source: Table A-25, sizes: A75, item: Position factors at 70 to 90 mm, printed: "1.16, 1.22, 1.28", right: unknown,
     reason: "They belong to A65, and would fall again to 1.27 at 100 mm."}
  - {source: Table A-30, sizes: [A45, A65, A75], item: Transmittable torque of the F1C bolts,
     printed: "3550, 7000 and 8000 Nm", right: probably higher,
     reason: "They repeat type FC, which has fewer and smaller bolts. The printed ones are kept."}
  - {source: Section 5.9.1, item: Letter of the bore in the machine's housing for type FC, printed: B, right: Y,
     reason: "Table A-27 has no B, and its largest Y is that bore in the F series edition."}
