format: 1
frames:
  ECY-103: {type: ECY, size: "103", ratios: [50, 80, 100]}
  ECY-105: {type: ECY, size: "105", ratios: [50, 80, 100]}
  ECY-107: {type: ECY, size: "107", ratios: [50, 80, 100]}

tables:
  - source: Section 1.6
    provenance: derived
    note: With the flange fixed and the housing turning, the ratio is one higher.
    values: {housing_ratio_offset: 1}
  - source: Section 3.4
    columns: [size, outer_diameter_mm, through_bore_mm]
    rows: [[103, 74, 19], [105, 84, 21], [107, 95, 25.5]]
  - source: Section 10
    values: {lost_motion_arcmin: 1.0, transmission_error_arcmin: 0.75}
  - source: Section 10.1
    values: {grease_state: filled, ambient_min_c: -10, ambient_max_c: 40, ambient_consult_below_c: 0}
  - source: Section 10.3
    values: {rating_method: life, load_exponent: 10/3, rating_speed_rpm: 2000, rated_life_h: 7000}
  - source: Table ECY-1
    columns: [size, ratio, rated_torque_nm, peak_torque_nm, mean_torque_limit_nm, emergency_torque_nm]
    rows:
      - [103,  50, 16,  34,  26,  70]
      - [103,  80, 22,  43,  27,  87]
      - [103, 100, 24,  54,  39, 110]
      - [105,  50, 25,  56,  34,  98]
      - [105,  80, 34,  74,  47, 127]
      - [105, 100, 40,  82,  49, 147]
      - [107,  50, 39,  98,  55, 186]
      - [107,  80, 63, 137,  87, 255]
      - [107, 100, 67, 157, 108, 284]
  - source: Table ECY-1
    columns: [size, max_input_speed_rpm, mean_speed_limit_rpm, input_inertia_kgm2, mass_kg]
    rows:
      - [103, 8500, 2500, 0.13e-4, 0.9]
      - [105, 7300, 2500, 0.30e-4, 1.2]
      - [107, 6500, 2000, 0.62e-4, 1.6]
  - source: Notes to Table ECY-1
    values: {emergency_flex_cycles: 10000}
  - source: Section 10.5  # the columns are T1, T2 and each ratio's T3; the cells K1, K2 and K3
    where: {size: 103}
    curve: stiffness_by_torque
    columns: [ratio, 3.9,  12,  34,  43,  54]
    rows:
      - [50,         3.3, 3.5, 4.4,   ~,   ~]
      - [80,         3.9, 4.0,   ~, 5.0,   ~]
      - [100,        3.8, 4.3,   ~,   ~, 5.4]
  - source: Section 10.5
    where: {size: 105}
    curve: stiffness_by_torque
    columns: [ratio, 7.0,  25,  56,  74,  82]
    rows:
      - [50,         5.3, 5.5, 7.1,   ~,   ~]
      - [80,         6.6, 7.4,   ~, 8.5,   ~]
      - [100,        7.7, 8.2,   ~,   ~, 9.5]
  - source: Section 10.5
    where: {size: 107}
    curve: stiffness_by_torque
    columns: [ratio,  14,   48,   98,  137,  157]
    rows:
      - [50,        10.1, 10.3, 12.0,    ~,    ~]
      - [80,        11.6, 12.5,    ~, 14.4,    ~]
      - [100,       10.7, 11.0,    ~,    ~, 15.9]
  - source: Section 10.7
    columns: [size, ratio, output_breakaway_nm]
    rows: [
      [103, 50, 20], [103, 80, 31], [103, 100, 33],
      [105, 50, 21], [105, 80, 34], [105, 100, 45],
      [107, 50, 22], [107, 80, 40], [107, 100, 51]]
  - source: Section 10.8
    provenance: estimated
    note: The efficiency is given only as curves; 0.7 is the figure printed for series C.
    values: {efficiency: 0.7}
  - source: Table ECY-4
    note: The upper end of the printed range. The caption says input, but the heading says output.
    values: {uniform_shock_factor: 1.2, light_shock_factor: 1.5, severe_shock_factor: 3}
  - source: Section 10.9
    values:
      output_bearing: rated_cross_roller
      combined_load_diagram: {value: Fig. ECY-7, note: Its caption names axial and radial loads; the moment may not be in it.}
  - source: Table ECY-2
    columns: [size, bearing_diameter_mm, bearing_offset_mm, bearing_dynamic_rating_n, bearing_static_rating_n,
              moment_nm, radial_n, axial_pull_n, axial_push_n, moment_stiffness_nm_per_arcmin]
    rows:
      - [103, 54.7, 18.35,  9000, 18300, 105, 1300, 1590, 1590, 29.4]
      - [105, 63.0, 19.00, 12900, 19700, 159, 1700, 1590, 1590, 42.2]
      - [107, 72.0, 19.45, 18100, 30400, 219, 2050, 3000, 3000, 59.1]
  - source: Section 10.10.1
    values: {input_load_speed_rpm: 2000, input_radial_exponent: 1/3, input_axial_exponent: 0.44}
  - source: Table ECY-5
    curve: input_position_factor
    columns: [size, 5,  10,   15,   20,   25,   30,   35,   40]
    rows:
      - [103,   1.01, 1.13, 1.25, 1.37, 1.49, 1.61, 1.73,    ~]
      - [105,   0.99, 1.10, 1.21, 1.32, 1.43, 1.54, 1.65,    ~]
      - [107,   0.97, 1.07, 1.18, 1.28, 1.39, 1.49, 1.60, 1.70]
  - source: Table ECY-8
    curve: input_radial_n
    columns: [size, 4000, 3000, 2500, 2000, 1750, 1500, 1000, 750, 600]
    rows:
      - [103,        198,  218,  232,  250,  261,  275,  315, 347, 373]
      - [105,        218,  240,  255,  275,  288,  303,  346, 381, 411]
      - [107,        238,  262,  278,  300,  314,  330,  378, 416, 448]
  - source: Table ECY-9
    curve: input_axial_n
    columns: [size, 4000, 3000, 2500, 2000, 1750, 1500, 1000, 750, 600]
    rows:
      - [103,        169,  191,  207,  228,  242,  259,  308, 349, 385]
      - [105,        186,  210,  228,  250,  266,  284,  339, 384, 424]
      - [107,        212,  240,  260,  283,  303,  324,  387, 439, 483]
  - source: Section 10.11.2
    values: {bolt_grade: "12.9"}
  - source: Table ECY-10
    columns: [size, output_bolts, output_bolt_tightening, output_bolt_torque_nm]
    rows: [[103, 16 x M3, 1.96, 163], [105, 16 x M3, 1.96, 189], [107, 16 x M4, 4.61, 374]]
  - source: Table ECY-11
    columns: [size, housing_bolts, housing_bolt_tightening, housing_bolt_torque_nm]
    rows: [[103, 16 x M3, 1.96, 232], [105, 16 x M3, 1.96, 266], [107, 16 x M4, 4.61, 520]]
  - source: Table ECY-12
    columns: [size, input_bolts, input_bolt_tightening, input_bolt_torque_nm]
    rows: [[103, 6 x M2, 0.55, 14], [105, 8 x M2, 0.55, 20], [107, 6 x M3, 1.96, 45]]
  - source: Section 10.11.4
    values: {grease: Nippeco HGO-3 No. 00, grease_interval_h: 20000}
  - source: Table ECY-13
    columns: [size, ratio, grease_quantity]
    rows: [[103, all, 7 g], [105, [50, 80], 14 g], [105, 100, 10 g], [107, all, 16 g]]

  # Installation and service
  - source: Section 1.3
    values: {output_direction: against the input}
  - source: Notes to Table ECY-1
    note: At the surface. The lower of the two limits holds.
    values: {housing_max_c: 60, housing_rise_max_k: 40}
  - source: Section 10.11.2
    values:
      bolt_locking: "Use a thread locker such as Loctite 262, or spring washers to DIN 127 A"
      bolt_washers: Protect the flange under the bolt heads with spring washers to DIN 6796
  - source: Section 10.11.3
    values:
      assembly_order: "Housing to the machine, pulley to the input shaft, then the load to the output flange"
      joint_sealing: Seal the housing's mounting face with liquid sealant where needed
      bolt_length: The output bolts must not reach the bottom of their threads
  - source: Section 10.11.4
    values: {service_work: a change of grease, service_interval_h: 20000, service_interval_years: 3 to 5}

errata:
  - {source: Section 3.4, item: Type, printed: EYC, right: ECY, reason: "Chapter 10 spells it so throughout."}
  - {source: Section 3.5, item: Speed columns, printed: limits at 50 % and 100 % duty, right: top speed and mean speed,
     reason: "Table ECY-1 and the selection example use them so."}
  - {source: Table ECY-1, item: Unit of inertia, printed: 10^4 kg m2, right: 10^-4 kg m2,
     reason: "The gearbox weighs under 2 kg."}
  - {source: Section 10.5, item: Labels of ratios 80 and 100, printed: one and two rows early, right: at their rows T3,
     reason: "T3 is the ratio's peak torque in Table ECY-1, and each angle follows from the stiffnesses above it."}
  - {source: Table ECY-2, item: Headings, printed: permissible torque of the input bearing,
     right: tilting moment of the output bearing,
     reason: "219 Nm is above every peak torque, and Fig. ECY-6 under the table is of the output."}
  - {source: Section 10.10.1, item: Reference speed in the radial formula's legend, printed: 600 rpm, right: 2000 rpm,
     reason: "The formula, its symbol and Table ECY-8 all use 2000 rpm."}
