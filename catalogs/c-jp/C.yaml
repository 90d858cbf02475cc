format: 1
frames:
  F4CF-C15: {type: F4CF, size: C15, ratios: [59, 89, 119]}
  F4C-C25: {type: F4C, size: C25, ratios: [59, 89, 119]}
  F4CF-C35: {type: F4CF, size: C35, ratios: [59, 89, 119]}
  F4CF-C45: {type: F4CF, size: C45, ratios: [59, 89, 119]}
  F2CF-C55: {type: F2CF, size: C55, ratios: [59, 89, 119]}
  F2CF-C65: {type: F2CF, size: C65, ratios: [59, 89, 119]}

tables:
  - source: Section 6
    values: {ambient_min_c: -10, ambient_max_c: 40, ambient_consult_below_c: 0}
  - source: Table 1
    columns: [size, rated_torque_nm, max_input_speed_rpm, mean_speed_half_duty_rpm, mean_speed_full_duty_rpm, mass_kg]
    rows:
      - [C15,  296, 4000, 3200, 1600, 6.0]
      - [C25,  568, 3500, 2900, 1450, 12.5]
      - [C35, 1082, 2500, 2100, 1050, 21]
      - [C45, 1758, 2100, 1800,  900, 32]
      - [C55, 2705, 1800, 1500,  750, 45]
      - [C65, 4328, 1700, 1400,  700, 62]
  - source: Table 1
    columns: [size, ratio, input_inertia_kgm2]
    rows: [
      [C15, 59, 3.51e-4], [C15, 89, 3.50e-4], [C15, 119, 3.49e-4],
      [C25, 59, 6.95e-4], [C25, [89, 119], 6.90e-4],
      [C35, all, 28.5e-4],
      [C45, 59, 71.0e-4], [C45, [89, 119], 70.9e-4],
      [C55, all, 114e-4],
      [C65, 59, 200e-4], [C65, [89, 119], 199e-4]]
  - source: Table 2
    columns: [size, peak_torque_nm, emergency_torque_nm]
    rows:
      - [C15,  540,  1080]
      - [C25, 1030,  2060]
      - [C35, 1962,  3924]
      - [C45, 3188,  6377]
      - [C55, 4316,  8633]
      - [C65, 6278, 12557]
  - source: Table 3
    values: {lost_motion_arcmin: 1.0}
  - source: Table 3
    columns: [size, test_torque_nm, lost_motion_torque_nm, stiffness_high_nm_per_arcmin]
    rows:
      - [C15,  215,  6.5,   77]
      - [C25,  412, 12.4,  128]
      - [C35,  785, 23.5,  294]
      - [C45, 1275, 38.3,  491]
      - [C55, 1962, 58.9,  687]
      - [C65, 3139, 94.2, 1030]
  - source: Table 4
    note: An average after running in.
    columns: [size, output_breakaway_nm]
    rows: [[C15, 37], [C25, 59], [C35, 118], [C45, 147], [C55, 245], [C65, 343]]
  - source: Section 9-4
    provenance: estimated
    note: The efficiency is given only as curves. The rating table's powers imply 0.75; 0.7 leaves a margin.
    values: {efficiency: 0.7}
  - source: Table 5
    curve: input_radial_n
    columns: [size, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [C15,        384,  453,  491,  534,  655,  748,  825]
      - [C25,        523,  563,  589,  620,  709,  781,  841]
      - [C35,          ~,  657,  687,  723,  828,  911,  981]
      - [C45,          ~,    ~,  785,  826,  946, 1041, 1121]
      - [C55,          ~,    ~,    ~,  981, 1123, 1236, 1332]
      - [C65,          ~,    ~,    ~,    ~, 1419, 1561, 1682]
  - source: Table 6
    curve: input_axial_n
    columns: [size, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [C15,        432,  479,  509,  546,  658,  751,  832]
      - [C25,        540,  589,  628,  677,  824,  942, 1040]
      - [C35,          ~,  746,  795,  863, 1040, 1197, 1334]
      - [C45,          ~,    ~,  912,  981, 1197, 1373, 1530]
      - [C55,          ~,    ~,    ~, 1481, 1785, 2050, 2276]
      - [C65,          ~,    ~,    ~,    ~, 2570, 2953, 3286]
  - source: Table 7
    curve: input_position_factor
    columns: [size, 5,  10,   15,   20,   25,   30,   35,   40,   45,   50,   60,   70,   80]
    rows:
      - [C15,   0.79, 0.86, 0.93, 1.00, 1.25, 1.50, 1.75, 2.00, 2.25, 2.50, 3.00,    ~,    ~]
      - [C25,   0.80, 0.86, 0.92, 0.98, 1.14, 1.36, 1.59, 1.82, 2.05, 2.27, 2.73,    ~,    ~]
      - [C35,   0.76, 0.81, 0.86, 0.90, 0.95, 1.00, 1.17, 1.33, 1.50, 1.67, 2.00,    ~,    ~]
      - [C45,   0.75, 0.79, 0.83, 0.87, 0.91, 0.95, 0.99, 1.11, 1.25, 1.39, 1.67, 1.94,    ~]
      - [C55,   0.73, 0.77, 0.80, 0.84, 0.88, 0.91, 0.95, 0.99, 1.07, 1.19, 1.43, 1.67, 1.90]
      - [C65,   0.73, 0.77, 0.80, 0.84, 0.87, 0.90, 0.94, 0.97, 1.02, 1.14, 1.36, 1.59, 1.82]
  - source: Section 10
    values: {output_bearing: pair, combined_load_diagram: Fig. 11}
  - source: Table 10
    columns: [size, bearing_span_mm, bearing_overhang_mm]
    rows:
      - [C15, 130.6, 33.2]
      - [C25, 162.0, 43.3]
      - [C35, 196.2, 54.9]
      - [C45, 226.3, 63.9]
      - [C55, 191.8, 41.9]
      - [C65, 211.8, 46.4]
  - source: Table 11
    columns: [size, moment_stiffness_nm_per_arcmin]
    rows: [[C15, 584], [C25, 956], [C35, 1668], [C45, 2649], [C55, 3924], [C65, 5690]]
  - source: Table 12
    columns: [size, moment_nm, axial_pull_n, axial_push_n]
    rows:
      - [C15, 1069,  3924,  3924]
      - [C25, 1850,  7848,  7848]
      - [C35, 2850, 10791, 10791]
      - [C45, 4316, 10791, 10791]
      - [C55, 6082, 10791, 10791]
      - [C65, 8829, 13734, 13734]
  - source: Section 11-1
    values: {rating_method: input_speed, load_exponent: 10/3, rating_speed_rpm: 600, rating_floor_rpm: 600}
  - source: Section 11-2
    values: {input_load_speed_rpm: 600, input_radial_exponent: 1/3}
  - source: Table 16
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
  - source: Section 12-2
    values: {bolt_grade: "10.9"}
  - source: Section 12-4
    values: {grease: Multemp FZ No. 00, grease_state: filled, grease_interval_h: 20000}
  - source: Table 17
    columns: [size, grease_quantity]
    rows: [[C15, 45 g], [C25, 75 g], [C35, 110 g], [C45, 170 g], [C55, 200 g], [C65, 300 g]]
  - source: Section 14
    provenance: derived
    note: With the flange fixed and the housing turning, the ratio is one higher.
    values: {housing_ratio_offset: 1}

  # Installation and service
  - source: Section 14
    values: {output_direction: against the input}
  - source: Section 12-2
    values:
      bolt_locking: "Use a thread locker such as Loctite 262, or conical spring washers to JIS B 1251, class 2"
      bolt_washers: "Protect the housing under the bolt heads with conical spring washers to JIS B 1251, 2H"
  - source: Section 12-3
    values: {sealant: Three Bond 1215, bolt_length: The output bolts must not reach the bottom of their threads}
  - source: Section 12-4
    values: {service_work: a change of grease, service_interval_h: 20000, service_interval_years: 3 to 5}

errata:
  - {source: Note 6 to Table 1, item: Speed in the rating formula, printed: output speed, right: input speed,
     reason: "The table's columns and Formula 10 use the input speed."}
  - {source: Section 11-2, sizes: C25, item: Position factor in the example, printed: "1.08", right: "1.14",
     reason: "Table 7 gives 1.14 at 25 mm, so the limit is 315 N, not 332 N."}
  - {source: Section 11-2, sizes: C25, item: Running torque in the example's formula, printed: 1250 Nm, right: 250 Nm,
     reason: "The example's own data and its result of 306 Nm use 250."}
  - {source: Section 11-2, sizes: C15, item: The example's cube root law applied to C15, printed: 513 N at 2500 rpm,
     right: 384 N, reason: "This row of Table 5 falls much faster than the others, so the table governs."}
  - {source: Table 16, item: Second unit of the transmittable torques, printed: kgf cm, right: kgf m,
     reason: "The figures are the Nm beside them over 9.81."}
  - {source: Table 17, sizes: C45, item: Grease quantity, printed: 170 g, right: unknown,
     reason: "The 2021 edition agrees on every other size, but has 140 g for its F2CF-C45; the F2C-C edition has 190 g. It is kept."}
