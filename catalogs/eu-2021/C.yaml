format: 1
frames:
  F4CF-C15: {type: F4CF, size: C15, ratios: [29, 59, 89, 119]}
  F4C-C25: {type: F4C, size: C25, ratios: [59, 89, 119]}
  F4CF-C35: {type: F4CF, size: C35, ratios: [59, 89, 119]}
  F2CF-C45: {type: F2CF, size: C45, ratios: [59, 89, 119]}
  F2CF-C55: {type: F2CF, size: C55, ratios: [59, 89, 119]}
  F2CF-C65: {type: F2CF, size: C65, ratios: [59, 89, 119]}

tables:
  - source: Section 1.4
    provenance: derived
    note: With the flange fixed and the housing turning, the ratio is one higher.
    values: {housing_ratio_offset: 1}
  - source: Section 3.4
    columns: [size, outer_diameter_mm, through_bore_mm]
    rows: [[C15, 160, 40], [C25, 185, 49], [C35, 256, 65], [C45, 292, 79], [C55, 325, 92], [C65, 362, 99]]
  - source: Section 3.6
    values: {rating_method: input_speed, load_exponent: 3, rating_speed_rpm: 600, rating_floor_rpm: 600}
  - source: Table C-1
    columns: [size, ratio, max_input_speed_rpm, mean_speed_half_duty_rpm, mean_speed_full_duty_rpm, mass_kg]
    rows:
      - [C15, 29,  3350, 2400, 1200, 6]
      - [C15, [59, 89, 119], {value: 4000, source: Table C-3}, 3200, 1600, 6]
      - [C25, all, 3500, 2900, 1450, 12.5]
      - [C35, all, 2500, 2100, 1050, 21]
      - [C45, all, 2100, 1800,  900, 32]
      - [C55, all, 1800, 1500,  750, 45]
      - [C65, all, 1700, 1400,  700, 62]
  - source: Table C-1
    columns: [size, ratio, input_inertia_kgm2]
    rows: [
      [C15, 29, 3.52e-4], [C15, 59, 3.51e-4], [C15, 89, 3.5e-4], [C15, 119, 3.49e-4],
      [C25, 59, {value: 8.2e-4, source: Tables C-1 and C-3, note: Table C-3 gives 8.3e-4; the lower is used.}],
      [C25, [89, 119], 8.2e-4],
      [C35, 59, 32.8e-4], [C35, 89, 32.7e-4], [C35, 119, 32.7e-4],
      [C45, 59, 69.6e-4], [C45, 89, 69.4e-4], [C45, 119, 69.3e-4],
      [C55, 59, 129.4e-4], [C55, 89, 129.0e-4], [C55, 119, 128.8e-4],
      [C65, 59, 223.6e-4], [C65, 89, 222.9e-4], [C65, 119, 222.6e-4]]
  - source: Equation C-1
    values: {element_rule: with_shock}
  - source: Notes to Table C-1
    values: {peak_torque_cycles: 20000000}
  - source: Table C-2
    columns: [size, peak_torque_nm, emergency_torque_nm]
    rows:
      - [C15,  540, 1080]
      - [C25, 1030, 2060]
      - [C35, 1962, 3924]
      - [C45, 3188, 6377]
      - [C55, 4316, 8633]
      - [C65, 6278, {value: 12557, printed: 12577,
                     note: "Every other size stops at twice its peak torque; 1280 kgf m in the other editions is 12557 Nm."}]
  - source: Table C-3
    columns: [size, ratio, rated_torque_nm]
    rows:
      - [C15, 29,            276]
      - [C15, [59, 89, 119], 296]
      - [C25, all,           568]
      - [C35, all,          1082]
      - [C45, all,          1758]
      - [C55, all,          2705]
      - [C65, all,          4328]
  - source: Table C-5
    note: An upper bound.
    values: {lost_motion_arcmin: 1}
  - source: Table C-5
    note: The table's six rows of figures stand packed at its top, one for each size; the 3 % torques identify them.
    columns: [size, test_torque_nm, lost_motion_torque_nm,
              stiffness_low_nm_per_arcmin, stiffness_nm_per_arcmin, stiffness_high_nm_per_arcmin]
    rows:
      - [C15,  215,  6.5,  40,  69, ~]
      - [C25,  412, 12.4,  71, 115, ~]
      - [C35,  785, 23.5, 200, 259, {value: 294, note: "All that is left of its column; the other editions confirm it."}]
      - [C45, 1275, 38.3, 353, 404, ~]
      - [C55, 1962, 58.9, 588, 635, ~]
      - [C65, 3139, 94.2, 765, 918, ~]
  - source: Table C-8
    columns: [size, ratio, output_breakaway_nm]
    rows: [
      [C15, [29, 59], 70], [C15, [89, 119], 128],
      [C25, 59, 200], [C25, 89,  220], [C25, 119,  240],
      [C35, 59, 300], [C35, 89,  415], [C35, 119,  550],
      [C45, 59, 340], [C45, 89,  550], [C45, 119,  715],
      [C55, 59, 600], [C55, 89,  810], [C55, 119, 1000],
      [C65, 59, 700], [C65, 89, 1000], [C65, 119, 2100]]
  - source: Table C-9
    columns: [size, input_breakaway_nm]
    rows: [[C15, 2.4], [C25, 3.5], [C35, 4.5], [C45, 6.5], [C55, 9.0], [C65, 11.5]]
  - source: Section 7.7.1
    values: {efficiency: 0.7, input_load_speed_rpm: 600, input_radial_exponent: 1/3, input_axial_exponent: 0.47}
  - source: Table C-10
    curve: input_position_factor
    columns: [size, 5,  10,   15,   20,   25,   30,   35,   40,   45,   50,   60,   70,   80]
    rows:
      - [C15,   0.79, 0.86, 0.93, 1.00, 1.25, 1.50, 1.75, 2.00, 2.25, 2.50, 3.00,    ~,    ~]
      - [C25,   0.80, 0.86, 0.92, 0.98, 1.14, 1.36, 1.59, 1.82, 2.05, 2.27, 2.73,    ~,    ~]
      - [C35,   0.76, 0.81, 0.86, 0.90, 0.95, 1.00, 1.17, 1.33, 1.50, 1.67, 2.00,    ~,    ~]
      - [C45,   0.75, 0.79, 0.83, 0.87, 0.91, 0.95, 0.99, 1.11, 1.25, 1.39, 1.67, 1.94,    ~]
      - [C55,   0.73, 0.77, 0.80, 0.84, 0.88, 0.91, 0.95, 0.99, 1.07, 1.19, 1.43, 1.67, 1.90]
      - [C65,   0.73, 0.77, 0.80, 0.84, 0.87, 0.90, 0.94, 0.97, 1.02, 1.14, 1.36, 1.59, 1.82]
  - source: Table C-11
    curve: input_radial_n
    columns: [size, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [C15,        384,  453,  491,  534,  655,  748,  825]
      - [C25,        523,  563,  589,  620,  709,  781,  841]
      - [C35,          ~,    ~,  687,  723,  828,  911,  981]
      - [C45,          ~,    ~,  785,  826,  946, 1041, 1121]
      - [C55,          ~,    ~,    ~,  981, 1123, 1236, 1332]
      - [C65,          ~,    ~,    ~,    ~, 1419, 1561, 1682]
  - source: Table C-12
    curve: input_axial_n
    columns: [size, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [C15,        432,  479,  509,  546,  658,  751,  832]
      - [C25,        540,  589,  628,  677,  824,  942, 1040]
      - [C35,          ~,  746,  795,  863, 1040, 1197, 1334]
      - [C45,          ~,    ~,  912,  981, 1197, 1373, 1530]
      - [C55,          ~,    ~,    ~, 1481, 1785, 2050, 2276]
      - [C65,          ~,    ~,    ~,    ~, 2570, 2953, 3286]
  - source: Section 7.7.2
    values: {output_bearing: pair}
  - source: Table C-15
    columns: [size, bearing_span_mm, bearing_overhang_mm]
    rows:
      - [C15, 130.6, 33.2]
      - [C25, 162,   43.3]
      - [C35, 196.2, 54.9]
      - [C45, 158.8, 30.9]
      - [C55, 191.8, 41.9]
      - [C65, 211.8, 46.4]
  - source: Table C-16
    columns: [size, moment_stiffness_nm_per_arcmin]
    rows: [
      [C15, {value: 548, note: "The Japanese edition has 584, so two digits may be swapped; 548 errs on the safe side."}],
      [C25, 1150], [C35, 2400], [C45, 2649], [C55, 3924], [C65, 5690]]
  - source: Table C-19
    columns: [size, moment_nm, axial_pull_n, axial_push_n]
    rows:
      - [C15, 1069,  3924,  3924]
      - [C25, 1850,  7848,  7848]
      - [C35, 2850, 10790, 10790]
      - [C45, 3924,  8339,  8339]
      - [C55, 6082, 10791, 10791]
      - [C65, 8829, 13734, 13734]
  - source: Table C-21
    columns: [size, output_bolts, output_bolt_tightening, output_bolt_torque_nm,
              housing_bolts, housing_bolt_tightening, housing_bolt_torque_nm,
              input_bolts, input_bolt_tightening, input_bolt_torque_nm]
    rows:
      - [C15, 16 x M6,  13.6,  1252, 12 x M6,  13.6,  1520,  6 x M3, 1.67,  57]
      - [C25, 12 x M8,  33.4,  2080, 12 x M8,  33.4,  3178,  6 x M3, 1.67,  69]
      - [C35, 12 x M10, 65.7,  4267,  8 x M10, 65.7,  4670,  6 x M4, 3.92, 157]
      - [C45, 12 x M12,  114,  7191,  8 x M12,  114,  7760,  6 x M4, 3.92, 196]
      - [C55, 12 x M14,  181, 10919, 12 x M12,  114, 13008,  8 x M5, 8.04, 481]
      - [C65, 12 x M16,  284, 16893, 16 x M12,  114, 19404, 12 x M5, 8.04, 785]
  - source: Section 7.8.3
    values: {bolt_grade: "10.9"}
  - source: Section 7.8.4
    values: {grease_state: filled, grease_interval_h: 20000}
  - source: Table C-22
    values: {grease: Multemp FZ No. 00, ambient_min_c: -10, ambient_max_c: 40}
  - source: Table C-23
    columns: [size, grease_quantity]
    rows: [[C15, 45 g], [C25, 75 g], [C35, 110 g], [C45, 140 g], [C55, 200 g], [C65, 300 g]]

  # Installation and service
  - source: Section 1.1
    values: {output_direction: against the input}
  - source: Section 4
    values: {housing_max_c: 70}
  - source: Section 7.8.2
    values:
      assembly_order: "Housing to the machine, pulley to the input shaft, then the load to the output flange"
      bolt_length: The output bolts must not reach the bottom of their threads
  - source: Section 7.8.3
    values:
      bolts_after_stop: Renew all output and housing bolts after an emergency stop with load peaks
      bolt_locking: "Use a thread locker such as Loctite 262, or spring washers to DIN 127 A"
      bolt_washers: Protect the flange under the bolt heads with spring washers to DIN 6796
  - source: Section 7.8.4
    values: {service_work: an overhaul, service_interval_h: 20000, service_interval_years: 3 to 5}

errata:
  - {source: Section 3.6.1, sizes: C25, item: Dimension a in the example, printed: 43.2 mm, right: 43.3 mm,
     reason: "Table C-15 and the Japanese edition agree on 43.3."}
  - {source: Section 3.6.1, sizes: C25, item: Moment in the example, printed: 891 Nm, right: 894 Nm,
     reason: "The example's own factors multiply to 894."}
  - {source: Tables C-1 and C-3, item: Unit of inertia, printed: 10^4 kg m2, right: 10^-4 kg m2,
     reason: "The other editions have the minus sign."}
  - {source: Table C-1, sizes: [C55, C65], item: Label of the row with 2705 Nm at ratio 119, printed: C65, right: C55,
     reason: "2705 Nm is the rating of C55."}
  - {source: Table C-5, item: Size labels, printed: on the ratio 119 row of the size before, right: one row lower,
     reason: "The ratios rise within a size."}
  - {source: Equation C-3, item: Radial term, printed: without the position factor, right: times the position factor,
     reason: "Equations A-3 and DA-3 and both other C editions include it."}
  - {source: Table C-11, sizes: C15, item: Formula for speeds between the columns, printed: 513 N at 2500 rpm,
     right: 384 N, reason: "This row falls much faster than the cube root under the table, so the table governs."}
  - {source: Tables C-1 and C-3, sizes: C25, item: Inertia at ratio 59, printed: 8.2 and 8.3, right: unknown,
     reason: "The two tables disagree. That of Table C-1 is kept."}
  - {source: Table C-23, sizes: C45, item: Grease quantity, printed: 140 g, right: unknown,
     reason: "The Japanese edition agrees on every other size, but has 170 g for its F4CF-C45; the F2C-C edition has 190 g. It is kept."}
