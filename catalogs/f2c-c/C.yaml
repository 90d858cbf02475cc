format: 1
frames:
  F2C-C25: {type: F2C, size: C25, ratios: [59, 89, 119]}
  F2CF-C35: {type: F2CF, size: C35, ratios: [59, 89, 119]}
  F2CF-C45: {type: F2CF, size: C45, ratios: [59, 89, 119]}
  F2CF-C55: {type: F2CF, size: C55, ratios: [59, 89, 119]}
  F2CF-C65: {type: F2CF, size: C65, ratios: [59, 89, 119]}

tables:
  - source: Section 6
    provenance: derived
    note: With the flange fixed and the housing turning, the ratio is one higher.
    values: {housing_ratio_offset: 1}
  - source: Table C-1
    columns: [size, rated_torque_nm, max_input_speed_rpm, mean_speed_half_duty_rpm, mean_speed_full_duty_rpm, mass_kg]
    rows:
      - [C25,  568, 3500, 2900, 1450, 12.5]
      - [C35, 1082, 2500, 2100, 1050, 21]
      - [C45, 1758, 2100, 1800,  900, 32]
      - [C55, 2705, 1800, 1500,  750, 45]
      - [C65, 4328, 1700, 1400,  700, 62]
  - source: Table C-1
    columns: [size, ratio, input_inertia_kgm2]
    rows: [
      [C25, 59, 6.95e-4], [C25, [89, 119], 6.90e-4],
      [C35, all, 28.5e-4],
      [C45, 59, 61.3e-4], [C45, [89, 119], 61.0e-4],
      [C55, all, 114e-4],
      [C65, 59, 200e-4], [C65, [89, 119], 199e-4]]
  - source: Table C-2
    columns: [size, peak_torque_nm, emergency_torque_nm]
    rows:
      - [C25, 1030, 2060]
      - [C35, 1962, 3924]
      - [C45, 3188, 6377]
      - [C55, 4316, 8633]
      - [C65, 6278, {value: 12557, printed: 12577, note: "The 1280 kgf m beside it is 12557 Nm."}]
  - source: Table C-3
    values: {lost_motion_arcmin: 1.0}
  - source: Table C-3
    columns: [size, test_torque_nm, lost_motion_torque_nm, stiffness_high_nm_per_arcmin]
    rows:
      - [C25,  412, 12.4,  128]
      - [C35,  785, 23.5,  294]
      - [C45, 1275, 38.3,  491]
      - [C55, 1962, 58.9,  687]
      - [C65, 3139, 94.2, 1030]
  - source: Table C-4
    note: An average after running in.
    columns: [size, output_breakaway_nm]
    rows: [[C25, 59], [C35, 118], [C45, 147], [C55, 245], [C65, 343]]
  - source: Section 8-4
    provenance: estimated
    note: The efficiency is given only as curves. The rating table's powers imply 0.75; 0.7 leaves a margin.
    values: {efficiency: 0.7}
  - source: Table C-5
    curve: input_radial_n
    columns: [size, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [C25,        563,  589,  620,  709,  781,  841]
      - [C35,          ~,  687,  723,  828,  911,  981]
      - [C45,          ~,  785,  826,  946, 1041, 1121]
      - [C55,          ~,    ~,  981, 1123, 1236, 1332]
      - [C65,          ~,    ~,    ~, 1419, 1561, 1682]
  - source: Table C-6
    curve: input_axial_n
    columns: [size, 2500, 2000, 1750, 1500, 1000,  750,  600]
    rows:
      - [C25,        540,  589,  628,  677,  824,  942, 1040]
      - [C35,          ~,  746,  795,  863, 1040, 1197, 1334]
      - [C45,          ~,    ~,  912,  981, 1197, 1373, 1530]
      - [C55,          ~,    ~,    ~, 1481, 1785, 2050, 2276]
      - [C65,          ~,    ~,    ~,    ~, 2570, 2953, 3286]
  - source: Table C-7
    curve: input_position_factor
    columns: [size, 5,  10,   15,   20,   25,   30,   35,   40,   45,   50,   60,   70,   80]
    rows:
      - [C25,   0.80, 0.86, 0.92, 0.98, 1.14, 1.36, 1.59, 1.82,    ~,    ~,    ~,    ~,    ~]
      - [C35,   0.76, 0.81, 0.86, 0.90, 0.95, 1.00, 1.17, 1.33, 1.50, 1.67, 2.00,    ~,    ~]
      - [C45,   0.75, 0.79, 0.83, 0.87, 0.91, 0.95, 0.99, 1.11, 1.25, 1.39, 1.67, 1.94,    ~]
      - [C55,   0.73, 0.77, 0.80, 0.84, 0.88, 0.91, 0.95, 0.99, 1.07, 1.19, 1.43, 1.67, 1.90]
      - [C65,   0.73, 0.77, 0.80, 0.84, 0.87, 0.90, 0.94, 0.97, 1.02, 1.14, 1.36, 1.59, 1.82]
  - source: Section 9
    values: {output_bearing: pair, combined_load_diagram: Fig. C-14}
  - source: Table C-10
    columns: [size, bearing_span_mm, bearing_overhang_mm]
    rows:
      - [C25, 102,   13.5]
      - [C35, 135.2, 24.6]
      - [C45, 158.8, 30.9]
      - [C55, 191.8, 41.9]
      - [C65, 211.8, 46.4]
  - source: Table C-11
    columns: [size, moment_stiffness_nm_per_arcmin]
    rows: [[C25, 883], [C35, 1668], [C45, 2649], [C55, 3924], [C65, 5690]]
  - source: Table C-12
    columns: [size, moment_nm, axial_pull_n, axial_push_n]
    rows:
      - [C25, 1619,  5396,  5396]
      - [C35, 2551,  6867,  6867]
      - [C45, 3924,  8339,  8339]
      - [C55, 6082, 10791, 10791]
      - [C65, 8829, 13734, 13734]
  - source: Section 10-1
    values: {rating_method: input_speed, load_exponent: 10/3, rating_speed_rpm: 600, rating_floor_rpm: 600}
  - source: Section 10-2
    values: {input_load_speed_rpm: 600, input_radial_exponent: 1/3}
  - source: Table C-16
    columns: [size, output_bolts, output_bolt_tightening, output_bolt_torque_nm,
              input_bolts, input_bolt_tightening, input_bolt_torque_nm]
    rows:
      - [C25, 12 x M8,  33.4,  2080,  6 x M3, 1.67,  69]
      - [C35, 12 x M10, 65.7,  4267,  6 x M4, 3.92, 157]
      - [C45, 12 x M12,  114,  7191,  6 x M4, 3.92, 196]
      - [C55, 12 x M14,  181, 10919,  8 x M5, 8.04, 481]
      - [C65, 12 x M16,  284, 16893, 12 x M5, 8.04, 785]
  - source: Table C-16
    columns: [size, housing_bolts, housing_bolt_tightening, housing_bolt_torque_nm]
    rows:
      - [C25, 12 x M8,  33.4, 3178]
      - [C35,  8 x M10, 65.7, 4670]
      - [C45,  8 x M12,  114, 7760]
      - [C55, 12 x M12,  114, {value: 13008, printed: 1308, note: "The 1326 kgf m beside it is 13008 Nm."}]
      - [C65, {value: 16 x M12, printed: 16 x M16, note: "114 Nm is this table's tightening torque for M12; M16 takes 284."},
         114, 19404]
  - source: Section 11-2
    values: {bolt_grade: "10.9"}
  - source: Section 11-4
    values: {grease: Multemp FZ No. 00, grease_state: filled, grease_interval_h: 20000, ambient_min_c: -10, ambient_max_c: 40}
  - source: Table C-18
    columns: [size, grease_quantity]
    rows: [[C25, 100 g], [C35, 150 g], [C45, 190 g], [C55, 270 g], [C65, 400 g]]

  # Installation and service
  - source: Section 6
    values: {output_direction: against the input}
  - source: Section 11-2
    values:
      bolt_locking: "Use a thread locker such as Loctite 262, or spring washers to JIS B 1251, class 2"
      bolt_washers: "Protect the flange under the bolt heads with conical spring washers to JIS B 1251, class 2"
  - source: Section 11-3
    values:
      assembly_order: "Housing to the machine, pulley to the input shaft, then the load to the output flange"
      joint_sealing: Seal the joints of the housing and of the output flange with liquid sealant
      sealant: Three Bond 1215
      bolt_length: The output and input bolts must not reach the bottom of their threads
  - source: Section 11-4
    values: {service_work: an overhaul, service_interval_h: 20000, service_interval_years: 3 to 5}

errata:
  - {source: Notes to Table C-1, item: Speed in the rating formula, printed: output speed, right: input speed,
     reason: "The table's columns and Formula C-10 use the input speed."}
  - {source: Section 8-1, sizes: C35, item: Twist at 600 Nm in the example, printed: a product, right: a sum,
     reason: "Only the sum gives the printed 2.5 arcmin."}
  - {source: Formula C-9, item: Mean torque, printed: without the last exponent and the mean speed, right: with both,
     reason: "The example's result of 306 Nm needs them."}
  - {source: Table C-15, item: Shock factors, printed: 11.2 and 1.41.6, right: 1 to 1.2 and 1.4 to 1.6,
     reason: "Tables C-9 and C-14 have the dashes."}
  - {source: Section 10-2, sizes: C25, item: Distance of the output load in the example, printed: 60 mm, right: 55 mm,
     reason: "The example computes its lever of 143.5 mm from 55."}
  - {source: Table C-18, item: Grease quantities, printed: 100 to 400 g, right: unknown,
     reason: "The two other editions have less for every size: C45 has 190 g here, and 140 g and 170 g there. They are kept."}
