format: 1
frames:
  FC-A15: {type: FC, size: A15, ratios: [59, 89]}
  FC-A25: {type: FC, size: A25, ratios: [29, 59, 89, 119]}
  FC-A35: {type: FC, size: A35, ratios: [29, 59, 89, 119]}
  FC-A45: {type: FC, size: A45, ratios: [29, 59, 89, 119]}
  FC-A65: {type: FC, size: A65, ratios: [29, 59, 89, 119]}
  FC-A75: {type: FC, size: A75, ratios: [29, 59, 89, 119]}
  F1C-A15: {type: F1C, size: A15, ratios: [59, 89]}
  F1C-A25: {type: F1C, size: A25, ratios: [29, 59, 89, 119]}
  F1C-A35: {type: F1C, size: A35, ratios: [29, 59, 89, 119]}
  F2C-A15: {type: F2C, size: A15, ratios: [59, 89]}
  F2C-A25: {type: F2C, size: A25, ratios: [29, 59, 89, 119]}
  F2C-A35: {type: F2C, size: A35, ratios: [29, 59, 89, 119]}
  F2C-A45: {type: F2C, size: A45, ratios: [29, 59, 89, 119]}

tables:
  - source: Section 4 of series A
    provenance: derived
    note: With the flange fixed and the housing turning, the ratio is one higher.
    values: {housing_ratio_offset: 1}
  - source: Table A-2
    columns: [size, ratio, rated_torque_nm, max_input_speed_rpm, mean_speed_half_duty_rpm, mean_speed_full_duty_rpm]
    rows:
      - [A15, all,            196, 6150, 5600, 2800]
      - [A25, 29,             373, 4350, 3100, 1550]
      - [A25, [59, 89, 119],  460, 5050, 4200, 2100]
      - [A35, 29,             657, 3500, 2500, 1250]
      - [A35, [59, 89, 119],  879, 3950, 3300, 1650]
      - [A45, 29,            1393, 2700, 1900,  950]
      - [A45, [59, 89, 119], 1825, 3150, 2600, 1300]
      - [A65, 29,            2462, 2200, 1500,  750]
      - [A65, [59, 89, 119], 3384, 2350, 2000, 1000]
      - [A75, 29,            4179, 1950, 1200,  600]
      - [A75, [59, 89, 119], 5140, 2000, 1750,  850]
  - source: Table A-2
    where: {type: FC}
    columns: [size, ratio, input_inertia_kgm2]
    rows: [
      [A15, all, 0.31e-4],
      [A25, 29, 1.38e-4], [A25, 59, 1.34e-4], [A25, [89, 119], 1.33e-4],
      [A35, 29, 4.45e-4], [A35, 59, 4.35e-4], [A35, [89, 119], 4.33e-4],
      [A45, 29, 12.3e-4], [A45, 59, 12.0e-4], [A45, [89, 119], 11.9e-4],
      [A65, 29, 46.8e-4], [A65, 59, 45.8e-4], [A65, [89, 119], 45.5e-4],
      [A75, 29,  102e-4], [A75, [59, 89, 119], 100e-4]]
  - source: Table A-2
    where: {type: F1C}
    columns: [size, ratio, input_inertia_kgm2]
    rows: [
      [A15, 59, 0.32e-4], [A15, 89, 0.31e-4],
      [A25, 29, 1.40e-4], [A25, 59, 1.34e-4], [A25, [89, 119], 1.33e-4],
      [A35, 29, 4.50e-4], [A35, 59, 4.35e-4], [A35, [89, 119], 4.33e-4]]
  - source: Table A-2
    where: {type: F2C}
    columns: [size, ratio, input_inertia_kgm2]
    rows: [
      [A15, all, 0.46e-4],
      [A25, 29, 1.42e-4], [A25, 59, 1.35e-4], [A25, [89, 119], 1.34e-4],
      [A35, 29, 4.58e-4], [A35, 59, 4.40e-4], [A35, [89, 119], 4.35e-4],
      [A45, 29, 12.7e-4], [A45, 59, 12.1e-4], [A45, [89, 119], 12.0e-4]]
  - source: Table A-3
    columns: [size, peak_torque_nm, emergency_torque_nm]
    rows:
      - [A15,  336,   785]
      - [A25,  721,  1933]
      - [A35, 1393,  3581]
      - [A45, 2914,  7210]
      - [A65, 5131, 13832]
      - [A75, 7613, 24035]
  - source: Table A-4
    values: {lost_motion_arcmin: 1.0}
  - source: Table A-4
    columns: [size, test_torque_nm, lost_motion_torque_nm, stiffness_high_nm_per_arcmin]
    rows:
      - [A15,  142, 4.32,   27]
      - [A25,  334, 10.0,   98]
      - [A35,  638, 19.1, {value: 206, printed: 208, note: "The 21 kgf m beside it, which the twist example uses, is 206 Nm."}]
      - [A45, 1324, 39.7,  441]
      - [A65, 2453, 73.6,  765]
      - [A75, 3728,  112, 1079]
  - source: Table A-5
    note: An average after running in.
    columns: [size, output_breakaway_nm]
    rows: [[A15, 24], [A25, 49], [A35, 88], [A45, 167], [A65, 245], [A75, 392]]
  - source: Section 7-6 of series A
    provenance: estimated
    note: The efficiency is given only as a curve. The rating table's powers imply 0.8.
    values: {efficiency: 0.8}
  - source: Table A-6
    curve: input_radial_n
    columns: [size, 4000, 3000, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [A15,        226,  245,  255,  275,  294,  304,  353,  383,  412]
      - [A25,        334,  363,  392,  422,  441,  461,  530,  579,  628]
      - [A35,          ~,  491,  520,  559,  589,  618,  706,  775,  834]
      - [A45,          ~,    ~,  608,  657,  687,  716,  824,  903,  981]
      - [A65,          ~,    ~,    ~,  883,  932,  981, 1118, 1236, 1324]
      - [A75,          ~,    ~,    ~,    ~, 1177, 1236, 1413, 1560, 1668]
  - source: Table A-7
    curve: input_axial_n
    columns: [size, 4000, 3000, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [A15,        245,  284,  314,  343,  363,  392,  471,  549,  608]
      - [A25,        363,  412,  451,  500,  540,  579,  697,  804,  883]
      - [A35,          ~,  598,  647,  726,  765,  824, 1001, 1089, 1089]
      - [A45,          ~,    ~, 1010, 1118, 1197, 1285, 1285, 1285, 1285]
      - [A65,          ~,    ~,    ~, 1442, 1442, 1442, 1442, 1442, 1442]
      - [A75,          ~,    ~,    ~,    ~, 2119, 2276, 2766, 3169, 3208]
  - source: Table A-8
    curve: input_position_factor
    columns: [size, 10,  15,   20,   25,   30,   35,   40,   45,   50,   60,   70,   80]
    rows:
      - [A15,    0.90, 0.98, 1.25, 1.56, 1.88, 2.19,    ~,    ~,    ~,    ~,    ~,    ~]
      - [A25,    0.86, 0.93, 1.00, 1.25, 1.50, 1.75, 2.00,    ~,    ~,    ~,    ~,    ~]
      - [A35,       ~, 0.91, 0.96, 1.09, 1.30, 1.52, 1.74, 1.96, 2.17,    ~,    ~,    ~]
      - [A45,       ~,    ~, 0.89, 0.94, 0.99, 1.13, 1.29, 1.45, 1.61, 1.94,    ~,    ~]
      - [A65,       ~,    ~,    ~,    ~, 0.89, 0.93, 0.97, 1.02, 1.14, 1.36, 1.59, 1.82]
      - [A75,       ~,    ~,    ~,    ~, 0.89, 0.92, 0.96, 0.99, 1.09, 1.30, 1.52, 1.74]
  - source: Section 8 of series A
    columns: [type, output_bearing, output_thrust_rule, combined_load_diagram]
    rows:
      - [FC, {value: none, source: Section 10-1-1 of series A}, ~, ~]
      - [F1C, shaft, {value: equivalent_radial, source: Formula A-5 and Table A-11}, ~]
      - [F2C, pair, ~, Fig. A-18]
  - source: Table A-12
    where: {type: F1C}
    curve: output_radial_n
    columns: [size, 10,   15,    20,    25,    30,    35,    40,    45,   50,   55]
    rows:
      - [A15,    7308,  6484,  5896,  5474,  5150,  4895,  4679,  4493, 4336, 4199]
      - [A25,    7838,  6828,  6170,  5709,  5346,  5062,  4817,  4621, 4444, 4287]
      - [A35,   17069, 14941, 13577, 12596, 11841, 11232, 10722, 10301, 9928, 9604]
  - source: Table A-13
    where: {type: F1C}
    curve: output_position_factor
    columns: [size, 5,  10,   15,   20,   25,   30,   35,   40,   45,   50,   55,   60,   65,   70]
    rows:
      - [A15,   0.70, 0.75, 0.80, 0.85, 0.90, 0.95, 1.00, 1.04, 1.10, 1.15, 1.20, 1.25,    ~,    ~]
      - [A25,   0.69, 0.73, 0.77, 0.81, 0.85, 0.89, 0.94, 0.98, 1.02, 1.06, 1.10, 1.14, 1.18,    ~]
      - [A35,   0.68, 0.72, 0.75, 0.78, 0.82, 0.85, 0.88, 0.92, 0.95, 0.98, 1.02, 1.05, 1.10, 1.14]
  - source: Table A-16
    where: {type: F2C}
    columns: [size, bearing_span_mm, bearing_overhang_mm]
    rows: [[A15, 72.6, 6.5], [A25, 80.4, 8.7], [A35, 108, 14.5], [A45, 139.2, 20.6]]
  - source: Table A-17
    where: {type: F2C}
    columns: [size, moment_stiffness_nm_per_arcmin]
    rows: [[A15, 343], [A25, 589], [A35, 1177], [A45, 1570]]
  - source: Table A-18
    where: {type: F2C}
    columns: [size, moment_nm, axial_pull_n, axial_push_n]
    rows:
      - [A15,  608, 2453, 2453]
      - [A25, 1030, 3924, 3924]
      - [A35, 1619, 5396, 5396]
      - [A45, 2551, 6867, 6867]
  - source: Formulas A-10 and A-11
    values: {rating_method: input_speed, load_exponent: 10/3, rating_speed_rpm: 600, rating_floor_rpm: 600}
  - source: Section 9-2 of series A
    provenance: derived
    note: No formula is printed, but the example's 402 N at 2292 rpm is the cube root law from 600 rpm.
    values: {input_load_speed_rpm: 600, input_radial_exponent: 1/3}
  - source: Tables A-23, A-28 and A-32
    values: {bolt_grade: "12.9"}
  - source: Tables A-23 and A-24
    note: One transmittable torque is given for both joints. With the dowel pins of Table A-25 they carry the stop torque.
    where: {type: FC}
    columns: &bolts [size, output_bolts, output_bolt_tightening, housing_bolts, housing_bolt_tightening,
                     output_bolt_torque_nm, housing_bolt_torque_nm]
    rows:
      - [A15, 12 x M5,  9.32,  8 x M5,  9.32,  579,  579]
      - [A25, 12 x M6,  15.7,  8 x M6,  15.7, 1030, 1030]
      - [A35, 12 x M8,  38.3,  8 x M8,  38.3, 2345, 2345]
      - [A45, 12 x M10, 76.5, 12 x M8,  38.3, 4385, 4385]
      - [A65, 12 x M12,  133, 12 x M10, 76.5, 8564, 8564]
      - [A75, 12 x M12,  133, 12 x M10, 76.5, 9879, 9879]
  - source: Tables A-28 and A-29
    note: &one_torque One transmittable torque is given for both joints.
    where: {type: F1C}
    columns: *bolts
    rows:
      - [A15, 12 x M6,  15.7, 12 x M6,  15.7,  932,  932]
      - [A25, 12 x M8,  38.3, 12 x M8,  38.3, 2090, 2090]
      - [A35, 12 x M10, 76.5, 12 x M10, 76.5, 3885, 3885]
  - source: Tables A-32 and A-33
    note: *one_torque
    where: {type: F2C}
    columns: *bolts
    rows:
      - [A15, 12 x M6,  15.7, 16 x M6,  12.8,  736,  736]
      - [A25, 12 x M8,  38.3, 12 x M8,  31.4, 1678, 1678]
      - [A35, 12 x M10, 76.5, 16 x M8,  31.4, 3384, 3384]
      - [A45, 12 x M14,  206, 12 x M12,  107, 8525, 8525]
  - source: Sections 10-1-4, 10-2-4 and 10-3-4 of series A
    values: {grease: Shell Alvania RA, grease_state: filled, grease_interval_h: 20000, ambient_min_c: -10, ambient_max_c: 40}
  - source: Tables A-26 and A-30
    where: {type: [FC, F1C]}
    columns: [size, grease_quantity]
    rows: [[A15, 20 g], [A25, 40 g], [A35, 70 g], [A45, 120 g], [A65, 180 g], [A75, 270 g]]
  - source: Table A-34
    where: {type: F2C}
    columns: [size, grease_quantity]
    rows: [[A15, 30 g], [A25, 80 g], [A35, 160 g], [A45, 240 g]]
  - source: Outline drawings of series A
    columns: [frame, mass_kg]
    rows: [
      [FC-A15,    ~], [FC-A25,  5.2], [FC-A35,   9.6], [FC-A45,    18], [FC-A65, 30], [FC-A75, ~],
      [F1C-A15,   6], [F1C-A25,   ~], [F1C-A35, 16.5],
      [F2C-A15, 5.0], [F2C-A25, 7.3], [F2C-A35, 13.0], [F2C-A45, 24.0]]
  - source: Table A-25
    where: {type: FC}
    columns: [size, output_pins, housing_pins]
    rows:
      - [A15, 10 x M5 and 2 pins of 6 mm,    6 x M5 and 2 pins of 6 mm]
      - [A25, 10 x M6 and 2 pins of 8 mm,    6 x M6 and 2 pins of 8 mm]
      - [A35, 10 x M8 and 2 pins of 10 mm,   6 x M8 and 2 pins of 10 mm]
      - [A45, 10 x M10 and 2 pins of 13 mm, 10 x M8 and 2 pins of 10 mm]
      - [A65, 10 x M12 and 2 pins of 16 mm, 10 x M10 and 2 pins of 13 mm]
      - [A75,  9 x M12 and 3 pins of 16 mm,  9 x M10 and 3 pins of 16 mm]
  - source: Table A-25
    where: {type: FC}
    values: {pin_material: "S45C or stronger, with a shear strength over 294 N/mm2"}

  # Installation and service
  - source: Section 4 of series A
    values: {output_direction: against the input}
  - source: Sections 10-1-2, 10-2-2 and 10-3-2 of series A
    values: {bolt_locking: "Use a thread locker such as Loctite 262, or spring washers to JIS B 1252, class 2"}
  - source: Section 10-1-3 of series A
    where: {type: FC}
    values:
      assembly_order: "Output flange to the machine's shaft, rollers into the reducer, reducer to the housing, then the motor"
      joint_sealing: Apply liquid sealant when you bolt on the reducer and the motor adapter
      sealant: Three Bond 1215
  - source: Sections 10-2-3 and 10-3-3 of series A
    where: {type: [F1C, F2C]}
    values:
      assembly_order: "Housing to the machine, then the motor, then the load to the output flange"
      joint_sealing: Seal the joints of the housing and of the output flange with liquid sealant
      sealant: Three Bond 1215
      bolt_length: The output bolts must not reach the bottom of their threads
  - source: Sections 10-1-4, 10-2-4 and 10-3-4 of series A
    values: {service_work: an overhaul, service_interval_h: 20000, service_interval_years: 3 to 5}
  - source: Outline drawings of series A
    values: {grease_leak: "Grease can leak past the input shaft's shielded bearing, so add a seal where that matters"}
  - source: Outline drawings of series A
    columns: [type, size, max_input_bore_mm]
    rows: [[[FC, F1C], A15, 11], [F2C, A15, 14], [all, A25, 19], [all, A35, 24], [all, A45, 32], [all, A65, 45], [all, A75, 50]]
  - source: Outline drawings of series A
    where: {type: F1C}
    columns: [size, bearing_size]
    rows: [[A15, 80 x 120 x 16], [A25, 100 x 150 x 20], [A35, 120 x 180 x 25]]
  - source: Table A-22
    where: {type: FC}
    columns: [size, mating_bore_max_mm, mating_gap_mm, mating_gap_tolerance_mm, mating_parallelism_mm, mating_parallelism_over_mm]
    rows:  # a, M, C, j
      - [A15,  90, 15.5, 0.3, 0.025,  87]
      - [A25, 115,   21, 0.3, 0.035, 112]
      - [A35, 144,   24, 0.3, 0.040, 137]
      - [A45, 182,   27, 0.3, 0.050, 172]
      - [A65, 226,   33, 0.3, 0.065, 212]
      - [A75, 262,   38, 0.3, 0.070, 237]
  - source: Table A-22
    where: {type: FC}
    columns: [size, mating_coaxiality_mm]  # g, h and i
    rows:
      - [[A15, A25, A35], 0.030]
      - [[A45, A65, A75], {value: 0.030, note: "One of the three pilots may have 0.040, but the figure that shows which is missing."}]
  - source: Table A-27
    where: {type: F1C}
    values: {mating_coaxiality_mm: 0.030}
  - source: Table A-31
    where: {type: F2C}
    provenance: derived
    note: Column f has no heading and its figure is missing. It is read as in the tables of types FC and F1C.
    values: {mating_coaxiality_mm: 0.03}

errata:
  - {source: Table A-1, item: Sizes and ratios, printed: three ratios a size, right: as in Table A-2,
     reason: "The labels have slipped; the index of drawings confirms which types each size has."}
  - {source: Table A-2, sizes: A15, item: GD2 of F2C-A15-59, printed: "185", right: "1.85",
     reason: "It is four times the inertia."}
  - {source: Table A-32, sizes: [A15, A25, A35, A45], item: Tightening torque of the F2C housing bolts,
     printed: for grade 12.9, right: that of grade 10.9,
     reason: "The figures are those of Table T-18, and 18 % below this table's own for the same threads. They are kept."}
  - {source: Outline drawings of series A, sizes: [A15, A25, A75], item: "Masses of FC-A15, FC-A75 and F1C-A25",
     printed: blank, right: unknown, reason: "The drawings have lost them, and no table repeats them."}
