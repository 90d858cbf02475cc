format: 1
frames:
  F2C-T155: {type: F2C, size: T155, ratios: [81, 118.5, 141]}
  F2CF-T155: {type: F2CF, size: T155, ratios: [81, 118.5, 141]}
  F2C-T255: {type: F2C, size: T255, ratios: [81, 118.5, 141]}
  F2CF-T255: {type: F2CF, size: T255, ratios: [81, 118.5, 141]}
  F2C-T355: {type: F2C, size: T355, ratios: [81, 118.5, 141]}
  F2CF-T355: {type: F2CF, size: T355, ratios: [81, 118.5, 141]}
  F2C-T455: {type: F2C, size: T455, ratios: [81, 118.5, 141, 171]}
  F2CF-T455: {type: F2CF, size: T455, ratios: [81, 118.5, 141, 171]}
  F2C-T555: {type: F2C, size: T555, ratios: [81, 118.5, 141, 171]}
  F2CF-T555: {type: F2CF, size: T555, ratios: [81, 118.5, 141, 171]}
  F2C-T655: {type: F2C, size: T655, ratios: [81, 118.5, 141, 171]}
  F2CF-T655: {type: F2CF, size: T655, ratios: [81, 118.5, 141, 171]}
  F2C-T755: {type: F2C, size: T755, ratios: [81, 118.5, 141, 171]}
  F2CF-T755: {type: F2CF, size: T755, ratios: [81, 118.5, 141, 171]}

tables:
  - source: Section 1.2
    provenance: derived
    note: The flange turns with the input, so with the flange fixed and the housing turning the ratio is one lower.
    values: {housing_ratio_offset: -1}
  - source: Section 3.4
    where: {type: F2C}
    columns: [size, outer_diameter_mm]
    rows: [[T155, 126], [T255, 156], [T355, 186], [T455, 231], [T555, 261], [T655, 296], [T755, 331]]
  - source: Section 3.4
    where: {type: F2CF}
    columns: [size, outer_diameter_mm]
    rows: [[T155, 145], [T255, 190], [T355, 222], [T455, 256], [T555, 292], [T655, 325], [T755, 370]]
  - source: Section 3.5
    note: The limit holds for continuous running too, so there is no limit on the mean speed.
    columns: [size, max_output_speed_rpm]
    rows: [[T155, 60], [T255, 50], [T355, 40], [T455, 30], [T555, 30], [T655, 25], [T755, 25]]
  - source: Section 3.6
    values: {rating_method: output_speed, load_exponent: 3, rating_speed_rpm: 15}
  - source: Notes to Tables T-1 and T-3
    note: The figures of Table T-3 go on rising below 5 output rpm, against its own note; the lower are used.
    values: {rating_floor_rpm: 5}
  - source: Table T-1
    columns: [size, rated_torque_nm]
    rows: [[T155, 167], [T255, 412], [T355, 785], [T455, 1280], [T555, 1960], [T655, 3140], [T755, 4410]]
  - source: Section 4
    note: Up to the top output speed. The same section still refers running without a pause to the maker.
    values: {rated_duty_percent: 100}
  - source: Notes to Table T-1
    values: {peak_torque_cycles: 20000000}
  - source: Table T-2
    columns: [size, peak_torque_nm, emergency_torque_nm]
    rows:
      - [T155,   417,   834]
      - [T255,  1030,  2060]
      - [T355,  1960,  3920]
      - [T455,  3190,  6380]
      - [T555,  4910,  9820]
      - [T655,  7850, 15700]
      - [T755, 11000, 22000]
  - source: Table T-3
    columns: [size, ratio, input_inertia_kgm2]
    rows: [
      [T155, 81, 0.138e-4], [T155, 118.5, 0.103e-4], [T155, 141, 0.092e-4],
      [T255, 81, 0.373e-4], [T255, 118.5, 0.263e-4], [T255, 141,  0.23e-4],
      [T355, 81,  1.05e-4], [T355, 118.5, 0.733e-4], [T355, 141, 0.638e-4],
      [T455, 81,  2.55e-4], [T455, 118.5,  1.92e-4], [T455, 141,  1.72e-4], [T455, 171, 1.54e-4],
      [T555, 81,  4.98e-4], [T555, 118.5,  3.65e-4], [T555, 141,  3.23e-4], [T555, 171, 2.88e-4],
      [T655, 81,  9.65e-4], [T655, 118.5,  7.13e-4], [T655, 141,  6.35e-4], [T655, 171, 5.68e-4],
      [T755, 81,  16.7e-4], [T755, 118.5,  12.2e-4], [T755, 141,  10.8e-4], [T755, 171,  9.6e-4]]
  - source: Table T-5
    columns: [size, lost_motion_arcmin]
    rows:
      - [T155, {value: 0.75, note: An upper bound.}]
      - [[T255, T355, T455, T555, T655, T755],
         {value: 0.5, note: "An upper bound, printed once in the middle of these sizes; the F series edition agrees."}]
  - source: Table T-5
    columns: [size, test_torque_nm, lost_motion_torque_nm,
              stiffness_low_nm_per_arcmin, stiffness_nm_per_arcmin, stiffness_high_nm_per_arcmin]
    rows:
      - [T155,  167,    5,  25,   36,   41]
      - [T255,  412, 12.4,  72,  103,  118]
      - [T355,  785, 23.6, 130,  186,  206]
      - [T455, 1280, 38.4, 213,  304,  343]
      - [T555, 1960, 58.8, 371,  530,  589]
      - [T655, 3140, 94.2, 584,  834,  981]
      - [T755, 4410,  132, 804, 1148, 1280]
  - source: Table T-8
    columns: [size, output_breakaway_nm]
    rows: [[T155, 40], [T255, 90], [T355, 150], [T455, 190], [T555, 270], [T655, 380], [T755, 500]]
  - source: Table T-9
    note: The labels slip from T455 on; each torque is placed where it equals the output breakaway torque over the ratio.
    columns: [size, ratio, input_breakaway_nm]
    rows: [
      [T155, 81, 0.5], [T155, 118.5, 0.3], [T155, 141, 0.3],
      [T255, 81, 1.1], [T255, 118.5, 0.7], [T255, 141, 0.6],
      [T355, 81, 1.8], [T355, 118.5, 1.2], [T355, 141,   1],
      [T455, 81, 2.3], [T455, 118.5, 1.6], [T455, 141, 1.3], [T455, 171, 1.1],
      [T555, 81, 3.3], [T555, 118.5, 2.2], [T555, 141, 1.9], [T555, 171, 1.5],
      [T655, 81, 4.6], [T655, 118.5, 3.1], [T655, 141, 2.6], [T655, 171, 2.2],
      [T755, 81,   6], [T755, 118.5, 4.1], [T755, 141, 3.5], [T755, 171, 2.9]]
  - source: Section 9.6
    provenance: estimated
    note: The efficiency is given only as a curve. The rating tables' powers imply 0.75; 0.7 leaves a margin.
    values: {efficiency: 0.7}
  - source: Section 9.7
    values: {output_bearing: pair}
  - source: Table T-10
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
    columns: [size, moment_stiffness_nm_per_arcmin]
    rows: [[T155, 390], [T255, 835], [T355, 1370], [T455, 1860], [T555, 2940], [T655, 4420], [T755, 6380]]
  - source: Table T-14
    columns: [size, moment_nm]
    rows: [[T155, 883], [T255, 1180], [T355, 1820], [T455, 2750], [T555, 4170], [T655, 6380], [T755, 9570]]
  - source: Table T-14
    note: The two axial columns have lost their headings. Table A-20 has three of the same pairs, with pulling first.
    columns: [size, axial_pull_n, axial_push_n]
    rows:
      - [T155,  3920,  3920]
      - [T255,  3920,  5400]
      - [T355,  5400,  7850]
      - [T455,  6870, 11800]
      - [T555,  8340, 15700]
      - [T655, 10800, 19600]
      - [T755, 13700, 24500]
  - source: Table T-16
    values: {bolt_grade: "10.9"}
  - source: Table T-16
    columns: [size, output_bolts, output_bolt_tightening, output_bolt_torque_nm]
    rows:
      - [T155, 6 x M8 + 3 x M8 + 6 x M6,    33 + 33 + 14,      970]
      - [T255, 6 x M12 + 3 x M8 + 6 x M8,   115 + 33 + 33,    2160]
      - [T355, 6 x M14 + 3 x M12 + 6 x M12, 180 + 115 + 115,  4500]
      - [T455, 6 x M16 + 3 x M12 + 6 x M12, 280 + 115 + 115,  7250]
      - [T555, 6 x M18 + 3 x M14 + 6 x M14, 390 + 180 + 180, 11200]
      - [T655, 6 x M22 + 3 x M16 + 6 x M16, 750 + 280 + 280, 18200]
      - [T755, 6 x M24 + 3 x M18 + 6 x M18, 950 + 390 + 390, 24000]
  - source: Table T-16
    where: {type: F2C}
    columns: [size, housing_bolts, housing_bolt_tightening, housing_bolt_torque_nm]
    rows:
      - [T155, 16 x M6,   14,  1250]
      - [T255, 12 x M8,   33,  2150]
      - [T355, 16 x M8,   33,  3450]
      - [T455, 12 x M12, 115,  7350]
      - [T555, 16 x M12, 115, 11200]
      - [T655, 16 x M14, 180, 17300]
      - [T755, 16 x M16, 280, 27000]
  - source: Table T-16  # with the figures in brackets
    where: {type: F2CF}
    columns: [size, housing_bolts, housing_bolt_tightening, housing_bolt_torque_nm]
    rows:
      - [T155, 16 x M6,   14,  1480]
      - [T255, 16 x M8,   33,  3500]
      - [T355, 16 x M8,   33,  4150]
      - [T455, 16 x M10,  66,  7650]
      - [T555, 16 x M12, 115, {value: 11200, printed: 14300, provenance: derived,
          note: "14300 repeats F2CF-T655; at this table's load per bolt it needs a circle wider than the flange.
                 F2C-T555 has the same bolts on a smaller circle, so its figure is a lower bound."}]
      - [T655, 16 x M12, 115, 14300]
      - [T755, 24 x M12, 115, 24300]
  - source: Section 9.8.3
    values: {grease_state: dry, grease_interval_h: 20000}
  - source: Table T-17
    values: {grease: Multemp FZ No. 00, ambient_min_c: -10, ambient_max_c: 40}
  - source: Table T-18
    note: The space inside the motor flange takes more.
    columns: [size, grease_quantity]
    rows:
      - [T155, "80 g vertical, 60 g horizontal"]
      - [T255, "120 g vertical, 100 g horizontal"]
      - [T355, "230 g vertical, 180 g horizontal"]
      - [T455, "300 g vertical, 240 g horizontal"]
      - [T555, "400 g vertical, 320 g horizontal"]
      - [T655, "700 g vertical, 560 g horizontal"]
      - [T755, "800 g vertical, 640 g horizontal"]
  - source: Section 9.9
    columns: [frame, mass_kg]
    rows: [
      [F2C-T155, 4.8], [F2CF-T155,  5],
      [F2C-T255, 8.4], [F2CF-T255, 10],
      [F2C-T355, {value: 14, source: Table T-3, note: "The drawing has lost its mass; the table's masses are those of type F2C."}],
      [F2C-T455,  24], [F2CF-T455, 24],
      [F2C-T555,  34], [F2CF-T555, 34],
      [F2C-T655,  48], [F2CF-T655, 50],
      [F2C-T755,  71], [F2CF-T755, 76]]

  # Installation and service
  - source: Section 1.2
    provenance: derived
    note: Equations 4 and 5 give a positive ratio. The figure in Section 1.5 is missing.
    values: {output_direction: with the input}
  - source: Section 4
    values: {housing_max_c: 70}
  - source: Section 9.8.1
    values:
      runout_standard: "EN 50347:2001"
      precision_runout_percent: 50
      joint_sealing: Put liquid sealant in every joint between the gearbox and the machine
      bolts_after_stop: Renew all output and housing bolts after an emergency stop with load peaks
      bolt_locking: "Use a thread locker such as Loctite 262, or spring washers to DIN 127 A"
      bolt_washers: Protect the flange under the bolt heads with spring washers to DIN 6796
  - source: Section 9.8.2
    values:
      input_mounting:
        value: The input gear has no bearing, so it needs a keyed motor shaft with a tapped end, and an adapter with an oil seal
        note: Section 3.4 offers a clamp for a plain shaft on request.
      input_gear_depth: Set the input gear to the depth on the maker's drawing
  - source: Section 9.8.3
    values: {service_work: an overhaul, service_interval_h: 20000, service_interval_years: 3 to 5}
  - source: Section 9.9
    where: {size: T255}
    note: The drawing that marks them is missing.
    values: {bolt_requirement: "Fit and tighten every output bolt, since the gearbox needs some of them to work"}
  - source: Section 9.9
    where: {size: [T155, T355, T455, T555, T655, T755]}
    provenance: derived
    note: Only the notes to the drawings of T255 are in the text. Every size has the same three rings of bolts.
    values: {bolt_requirement: "Fit and tighten every output bolt, since the gearbox needs some of them to work"}
  - source: Table T-18
    note: The figure that shows from where it is measured is missing.
    columns: [size, grease_port_mm]
    rows: [[T155, 25], [T255, 31], [T355, 39], [T455, 47], [T555, 55], [T655, 63], [T755, 73]]

errata:
  - {source: Table T-1, item: Last two columns, printed: inertia and mass, right: top input speed and inertia,
     reason: "The first is the top output speed times the ratio; the second repeats the inertias of Table T-3."}
  - {source: Table T-1, sizes: T155, item: Power at 40 rpm, printed: 0.67 kW, right: 0.69 kW,
     reason: &power "Power is torque times speed over the efficiency; the F series edition agrees."}
  - {source: Table T-1, sizes: T355, item: Power at 20 rpm, printed: 20.1 kW, right: 2.01 kW,
     reason: *power}
  - {source: Table T-1, sizes: T455, item: Power at 15 rpm, printed: 2.76 kW, right: 2.67 kW,
     reason: *power}
  - {source: Table T-3, sizes: T355, item: Ratio, printed: "119", right: "118.5", reason: "Section 3.5 and Table T-1 agree."}
  - {source: Table T-3, sizes: [T455, T555, T655, T755], item: Ratings at 25.3 and 30.9 output rpm, printed: given, right: above the top speeds of 25 and 30 rpm,
     reason: "The columns are round input speeds, and four cells overshoot; the limits in Section 3.5 are used."}
  - {source: Table T-5, item: Speed of the test torque, printed: 1500 input rpm, right: 15 output rpm,
     reason: "The test torques are the ratings at 15 output rpm in Table T-1."}
  - {source: Table T-9, sizes: [T455, T555, T655, T755], item: Labels, printed: "three ratios a size, and one row too many",
     right: four ratios a size, reason: "Each torque is the output breakaway torque over the ratio."}
  - {source: Table T-16, sizes: T455, item: Inner bolt circle of the output, printed: 63 mm, right: 93 mm,
     reason: "63 repeats T355; the F series edition has 93, which gives its printed torque."}
  - {source: Section 9.9, sizes: T355, item: Mass of F2CF-T355, printed: blank, right: unknown,
     reason: "The drawing has lost it, and no table repeats it."}
  - {source: Table T-18, sizes: T755, item: Grease port distance A, printed: 73 mm, right: unknown,
     reason: "The F series edition agrees on every other size, but has 72 mm. It is kept."}
