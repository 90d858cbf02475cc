format: 1
frames:
  FC-T155: {type: FC, size: T155, ratios: [81, 119, 141]}
  FC-T255: {type: FC, size: T255, ratios: [81, 119, 141]}
  FC-T355: {type: FC, size: T355, ratios: [81, 119, 141]}
  FC-T455: {type: FC, size: T455, ratios: [81, 119, 141, 171]}
  FC-T555: {type: FC, size: T555, ratios: [81, 119, 141, 171]}
  FC-T655: {type: FC, size: T655, ratios: [81, 119, 141, 171]}
  FC-T755: {type: FC, size: T755, ratios: [81, 119, 141, 171]}
  F2C-T155: {type: F2C, size: T155, ratios: [81, 119, 141]}
  F2C-T255: {type: F2C, size: T255, ratios: [81, 119, 141]}
  F2C-T355: {type: F2C, size: T355, ratios: [81, 119, 141]}
  F2C-T455: {type: F2C, size: T455, ratios: [81, 119, 141, 171]}
  F2C-T555: {type: F2C, size: T555, ratios: [81, 119, 141, 171]}
  F2C-T655: {type: F2C, size: T655, ratios: [81, 119, 141, 171]}
  F2C-T755: {type: F2C, size: T755, ratios: [81, 119, 141, 171]}

tables:
  - source: Table T-1
    where: {ratio: 119}
    values: {exact_ratio: 118.5}
  - source: Table T-1
    where: {type: FC}
    note: The type without a main bearing is made on request; ask the maker.
    values: {output_bearing: none}
  - source: Formula T-4
    provenance: derived
    note: The flange turns with the input, so with the flange fixed and the housing turning the ratio is one lower.
    values: {housing_ratio_offset: -1}
  - source: Table T-2
    columns: [size, rated_torque_nm, peak_torque_nm, emergency_torque_nm]
    rows:
      - [T155,  167,   412,   824]
      - [T255,  412,  1030,  2060]
      - [T355,  785,  1962,  3924]
      - [T455, 1275,  3188,  6377]
      - [T555, 1962,  4905,  9810]
      - [T655, 3139,  7848, 15696]
      - [T755, 4415, 11036, 22073]
  - source: Table T-2
    columns: [size, ratio, max_output_speed_rpm]
    rows: [[T155, all, 60], [T255, all, 50], [T355, all, 40], [[T455, T555], all, 30],
           [[T655, T755], [81, 141, 171], 25], [[T655, T755], 119, 25.2]]
  - source: Table T-2
    note: With the standard input gear. The column has slipped; its figures pair with their GD2 and fall with the ratio.
    columns: [size, ratio, input_inertia_kgm2]
    rows: [
      [T155, 81, 0.138e-4], [T155, 119, 0.103e-4],
      [T255, 81, 0.373e-4], [T255, 119, 0.263e-4],
      [T355, 81,  1.05e-4], [T355, 119, 0.733e-4],
      [T455, 81,  2.55e-4], [T455, 119,  1.92e-4], [T455, 141, 1.72e-4], [T455, 171, 1.54e-4],
      [T655, 81,  9.65e-4], [T655, 119,  7.13e-4], [T655, 141, 6.35e-4], [T655, 171, 5.68e-4],
      [T755, 81,  16.7e-4], [T755, 119,  12.2e-4], [T755, 141, 10.8e-4], [T755, 171, 9.60e-4]]
  - source: Table T-2
    where: {type: F2C}
    columns: [size, mass_kg]
    rows: [[T155, 4.8], [T255, 8.4], [T355, 14], [T455, 24], [T555, 34], [T655, 48], [T755, 71]]
  - source: Notes to Table T-2
    values: {rating_floor_rpm: 5}
  - source: Table T-3
    columns: [size, test_torque_nm, lost_motion_torque_nm, lost_motion_arcmin, stiffness_high_nm_per_arcmin]
    rows:
      - [T155,  167, 5.00, 0.75,   42]
      - [T255,  412, 12.4,  0.5,  118]
      - [T355,  785, 23.5,  0.5,  206]
      - [T455, 1275, 38.3,  0.5,  343]
      - [T555, 1962, 58.9,  0.5,  589]
      - [T655, 3139, 94.2,  0.5,  981]
      - [T755, 4415,  132,  0.5, 1275]
  - source: Section 7-4 of series T
    provenance: estimated
    note: The efficiency is given only as a curve. The rating table's powers imply 0.75; 0.7 leaves a margin.
    values: {efficiency: 0.7}
  - source: Table T-8
    note: An average after running in.
    columns: [size, output_breakaway_nm]
    rows: [[T155, 20], [T255, 49], [T355, 88], [T455, 108], [T555, 137], [T655, 167], [T755, 196]]
  - source: Section 8 of series T
    where: {type: F2C}
    values: {output_bearing: pair, combined_load_diagram: Fig. T-16}
  - source: Table T-10
    where: {type: F2C}
    columns: [size, bearing_span_mm, bearing_overhang_mm]
    rows:
      - [T155,  80.9,  5.2]
      - [T255,  92.4,  5.7]
      - [T355, 120.0, 12.0]
      - [T455, 147.2, 22.6]
      - [T555, 169.8, 28.9]
      - [T655, 205.8, 39.4]
      - [T755, 227.8, 43.9]
  - source: Table T-11
    where: {type: F2C}
    columns: [size, moment_stiffness_nm_per_arcmin]
    rows: [[T155, 392], [T255, 834], [T355, 1373], [T455, 1864], [T555, 2943], [T655, 4415], [T755, 6377]]
  - source: Table T-12
    where: {type: F2C}
    columns: [size, moment_nm, axial_pull_n, axial_push_n]
    rows:
      - [T155,  883,  3924,  3924]
      - [T255, 1177,  3924,  3924]
      - [T355, 1815,  5396,  5396]
      - [T455, 2747,  6867,  6867]
      - [T555, 4169,  8339,  8339]
      - [T655, 6377, 10791, 10791]
      - [T755, 9565, 13734, 13734]
  - source: Formulas T-11 and T-12
    values: {rating_method: output_speed, load_exponent: 10/3, rating_speed_rpm: 15}
  - source: Table T-18
    values: {bolt_grade: "10.9"}
  - source: Table T-18
    columns: [size, output_bolts, output_bolt_tightening, output_bolt_torque_nm,
              housing_bolts, housing_bolt_tightening, housing_bolt_torque_nm]
    rows:
      - [T155, 6 x M8 + 3 x M8 + 6 x M6,    31.4 + 31.4 + 12.8,  1231, 16 x M6,  12.8,  1552]
      - [T255, 6 x M12 + 3 x M8 + 6 x M8,   107 + 31.4 + 31.4,   2639, 12 x M8,  31.4,  2639]
      - [T355, 6 x M14 + 3 x M12 + 6 x M12, 172 + 107 + 107,     5484, 16 x M8,  31.4,  4238]
      - [T455, 6 x M16 + 3 x M12 + 6 x M12, 265 + 107 + 107,     8751, 12 x M12,  107,  8996]
      - [T555, 6 x M18 + 3 x M14 + 6 x M14, 363 + 172 + 172,    13538, 16 x M12,  107, 13734]
      - [T655, 6 x M22 + 3 x M16 + 6 x M16, 706 + 265 + 265,    21778, 16 x M14,  172, 21190]
      - [T755, 6 x M24 + 3 x M18 + 6 x M18, 903 + 363 + 363,    28940, 16 x M16,  265, 32471]
  - source: Section 10-3 of series T
    values: {grease_state: dry, grease_interval_h: 20000}
  - source: Table T-19
    values: {grease: Shell Alvania EP R0 or Multemp FZ No. 00, ambient_min_c: -10, ambient_max_c: 40}
  - source: Table T-20
    columns: [size, grease_quantity]
    rows:
      - [T155, "80 g vertical, 60 g horizontal"]
      - [T255, "120 g vertical, 100 g horizontal"]
      - [T355, "230 g vertical, 180 g horizontal"]
      - [T455, "300 g vertical, 240 g horizontal"]
      - [T555, "400 g vertical, 320 g horizontal"]
      - [T655, "700 g vertical, 560 g horizontal"]
      - [T755, "800 g vertical, 640 g horizontal"]

  # Installation and service
  - source: Section 3 of series T
    provenance: derived
    note: The section says only that it differs from series A. Formula T-4 gives a positive ratio.
    values: {output_direction: with the input}
  - source: Section 10-2 of series T
    values:
      bolt_requirement: "Fit and tighten the ring of three output bolts, or the gearbox can come apart"
      bolt_locking: "Use a thread locker such as Loctite 262, or spring washers to JIS B 1252, class 2"
  - source: Section 10-3 of series T
    values:
      service_work: an overhaul with a change of grease
      service_interval_h: 20000
      service_interval_years: 3 to 5
  - source: Section 10-4 of series T
    values:
      input_mounting: The input gear is keyed and bolted to the motor shaft
      assembly_order: "Housing to the machine, the motor with the input gear, the load to the output flange, then the grease"
      joint_sealing: Seal the joints of the housing and of the output flange with liquid sealant
      sealant: Three Bond 1215
      bolt_length: The output bolts must not reach the bottom of their threads
  - source: Table T-20
    note: Of the filling port. The figure that shows from where it is measured is missing.
    columns: [size, grease_port_mm]
    rows: [[T155, 25], [T255, 31], [T355, 39], [T455, 47], [T555, 55], [T655, 63], [T755, 72]]
  - source: Table T-17
    columns: [size, mating_coaxiality_mm]
    rows: [[T155, 0.03], [T555, 0.05]]
  - source: Table T-17
    provenance: derived
    note: The table has one figure beside T155 and one beside T555. Each is read as holding down to the next.
    columns: [size, mating_coaxiality_mm]
    rows: [[[T255, T355, T455], 0.03], [[T655, T755], 0.05]]
  - source: Outline drawings of series T
    columns: [size, max_input_bore_mm]
    rows: [[[T155, T255], 16], [T355, 22], [T455, 28], [T555, 30], [T655, 35], [T755, 40]]
  - source: Section 7-4 of series T
    where: {size: T355, ratio: 119}
    note: At 25 output rpm, run in. For information only; motor sizing keeps the assumed efficiency.
    values: {example_efficiency_percent: 81, example_half_load_efficiency_percent: 77}

errata:
  - {source: Table T-2, sizes: [T155, T255, T355, T555], item: Inertias at ratio 141 and of all T555, printed: blank,
     right: unknown, reason: "The column has slipped and lost them; the figures beside T555 continue T455."}
  - {source: Note 1 to Table T-2, item: Floor of the rating, printed: 5 rpm at the input, right: 5 rpm at the output,
     reason: "The table's columns are output speeds."}
  - {source: Section 8 of series T, item: Caption of the diagram of moment with thrust, printed: Table T-16, right: Fig. T-16,
     reason: "The text cites it twice as a figure, and Table T-16 holds the load factors."}
  - {source: Table T-20, sizes: T755, item: Grease port distance A, printed: 72 mm, right: unknown,
     reason: "The 2021 edition agrees on every other size, but has 73 mm. It is kept."}
