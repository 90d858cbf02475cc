# Every value that a series file may hold. group: {name: [kind, unit, label]}
Method:
  # input_speed: the rating falls with input speed. output_speed: with output speed. life: a fixed limit and a life.
  rating_method: [text, "", Rating method]
  # pair: two angular bearings. none. cross_roller: moment and life. shaft: radial load by position.
  # rated_cross_roller: moment, radial and axial limits, life and static safety.
  output_bearing: [text, "", Output bearing method]
  output_thrust_rule: [text, "", Thrust on a shaft]  # equivalent_radial: X Fr + Y Fa is held to the radial limit
  lever_rule: [text, "", Rule for the lever of a radial force]  # assumed: the series prints none of its own
  element_rule: [text, "", Torque in the force of a drive element]  # with_shock: the equation has the shock factor twice
  load_exponent: [number, "", Exponent of the mean torque]
  exact_ratio: [number, "", Exact ratio]
  housing_ratio_offset: [number, "", Change of ratio when the housing turns]
  efficiency: [number, "", Efficiency assumed for motor sizing]
Build:
  shaft_direction: [text, "", Output shaft built for]  # horizontal, down, up or any
  housing_mount: [text, "", Mounted by]  # foot or flange
  bearing_option: [text, "", Radial load type]  # light heavy or heavy
  motor_power_kw: [number, kW, Motor power]
  input_stage: [text, "", Frame of the input stage]
  input_stage_ratio: [number, "", Ratio of the input stage]
  output_stage_ratio: [number, "", Ratio of the output stage]
  ratio_doubt: [text, "", Ratio not confirmed]
Torque:
  rated_torque_nm: [number, Nm, Rated torque at the reference speed]
  rating_speed_rpm: [number, rpm, Reference speed of the rating]  # at the output for rating_method output_speed
  rating_floor_rpm: [number, rpm, No higher rating below]  # on the same side
  rated_torque_cap_nm: [number, Nm, Highest rated torque at any speed]  # only where a table caps below the formula
  mean_torque_limit_nm: [number, Nm, Highest mean torque]
  rated_life_h: [number, h, Life at rated torque and speed]
  peak_torque_nm: [number, Nm, Allowed peak torque when starting and braking]
  peak_torque_cycles: [number, "", Load cycles for which the peak torque is rated]
  emergency_torque_nm: [number, Nm, Allowed emergency stop torque]
  emergency_flex_cycles: [number, "", Flexings under stop torque in the whole life]  # two for each input turn; elsewhere 1000 stops
Shock factors:  # only where the series has ranges of its own; the upper end of each
  uniform_shock_factor: [number, "", Shock factor at the output for a uniform load]
  light_shock_factor: [number, "", Shock factor at the output for light shocks]
  severe_shock_factor: [number, "", Shock factor at the output for severe shocks]
Speed:
  max_input_speed_rpm: [number, rpm, Allowed top input speed]
  max_output_speed_rpm: [number, rpm, Allowed top output speed]
  mean_speed_half_duty_rpm: [number, rpm, Allowed mean input speed up to 50 % duty]
  mean_speed_full_duty_rpm: [number, rpm, Allowed mean input speed above 50 % duty]
  mean_speed_limit_rpm: [number, rpm, Allowed mean input speed over the whole cycle]
  rated_duty_percent: [number, "%", Highest duty that the ratings cover]  # only where no speed limit by duty is printed
Output bearing:
  moment_nm: [number, Nm, Allowed tilting moment]
  axial_pull_n: [number, N, Allowed axial load pulling]
  axial_push_n: [number, N, Allowed axial load pushing]
  radial_n: [number, N, Allowed radial load]
  bearing_span_mm: [number, mm, Bearing span l1]
  bearing_overhang_mm: [number, mm, Load point ahead of the flange a]
  bearing_diameter_mm: [number, mm, Bearing pitch diameter]
  bearing_offset_mm: [number, mm, Bearing centre behind the flange]
  bearing_dynamic_rating_n: [number, N, Dynamic load rating C]
  bearing_static_rating_n: [number, N, Static load rating C0]
  bearing_size: [text, mm, Equivalent cross roller bearing]  # bore x outer diameter x width
  combined_load_diagram: [text, "", Diagram of moment with thrust]
  output_radial_n: [curve, N, Radial load by output speed in rpm]
  light_heavy_radial_n: [curve, N, Radial load of type R1 by output speed in rpm]
  heavy_radial_n: [curve, N, Radial load of type R2 by output speed in rpm]
  output_axial_n: [curve, N, Axial load by output speed in rpm]
  output_position_factor: [curve, "", Load position factor by distance in mm]
  moment_stiffness_nm_per_arcmin: [number, Nm/arcmin, Moment stiffness]
Input shaft:
  input_radial_n: [curve, N, Radial load by input speed in rpm]
  input_axial_n: [curve, N, Axial load by input speed in rpm]
  input_load_speed_rpm: [number, rpm, Reference speed of the load formulas]
  input_radial_exponent: [number, "", Speed exponent of the radial load]
  input_axial_exponent: [number, "", Speed exponent of the axial load]
  input_position_factor: [curve, "", Load position factor by distance in mm]
  input_position_unity_mm: [number, mm, Distance at which the position factor is 1]  # beyond it: distance / this
Stiffness:
  lost_motion_arcmin: [number, arcmin, Lost motion]
  low_lost_motion_arcmin: [number, arcmin, Lost motion as an option]
  transmission_error_arcmin: [number, arcmin, Transmission error]
  lost_motion_torque_nm: [number, Nm, Torque at which lost motion is measured]
  test_torque_nm: [number, Nm, Test torque]
  stiffness_low_nm_per_arcmin: [number, Nm/arcmin, Torsional stiffness from 3 to 50 % of the test torque]
  stiffness_nm_per_arcmin: [number, Nm/arcmin, Torsional stiffness from 3 to 100 %]
  stiffness_high_nm_per_arcmin: [number, Nm/arcmin, Torsional stiffness from 50 to 100 %]
  stiffness_by_torque: [curve, Nm/arcmin, Torsional stiffness up to each torque in Nm]
Bolts:
  bolt_grade: [text, "", Bolt grade]
  output_bolts: [text, "", Output bolts]  # "12 x M8"; several rings, outermost first: "18 x M10 + 9 x M12"
  output_bolt_tightening: [text, Nm, Output bolts' tightening torque]  # "38.3"; by ring: "76.5 + 133"
  output_bolt_torque_nm: [number, Nm, Torque that the output bolts transmit]
  housing_bolts: [text, "", Housing bolts]
  housing_bolt_tightening: [text, Nm, Housing bolts' tightening torque]
  housing_bolt_torque_nm: [number, Nm, Torque that the housing bolts transmit]
  output_pins: [text, "", Output joint with dowel pins]  # with pins, both joints carry the emergency stop rating
  housing_pins: [text, "", Housing joint with dowel pins]
  pin_material: [text, "", Material of the dowel pins]
  input_bolts: [text, "", Input bolts]
  input_bolt_tightening: [text, Nm, Input bolts' tightening torque]
  input_bolt_torque_nm: [number, Nm, Torque that the input bolts transmit]
General:
  mass_kg: [number, kg, Mass]
  outer_diameter_mm: [number, mm, Largest outer diameter]  # of the housing, without a motor adapter
  through_bore_mm: [number, mm, Through bore]  # only where the standard unit has one
  optional_bore_mm: [number, mm, Largest hollow shaft as an option]
  max_input_bore_mm: [number, mm, Largest bore of the input shaft]  # where it is not that in geometry/
  input_inertia_kgm2: [number, kg m2, Inertia at the input]  # written as 0.46e-4, to read like the table
  gearmotor_inertia_kgm2: [number, kg m2, Inertia at the input if built as a gearmotor]  # without the motor
  fan_inertia_kgm2: [number, kg m2, The fan's share of the reducer's inertia]
  motor_inertia_kgm2: [number, kg m2, Inertia of the motor]
  unit_inertia_kgm2: [number, kg m2, Inertia of gear and motor]
  input_breakaway_nm: [number, Nm, Breakaway torque at the input]
  output_breakaway_nm: [number, Nm, Breakaway torque at the output]
  example_efficiency_percent: [number, "%", Example of efficiency at rated torque]  # for information: no check reads these
  example_half_load_efficiency_percent: [number, "%", Example of efficiency at half load]
  ambient_min_c: [number, °C, Lowest ambient temperature]
  ambient_max_c: [number, °C, Highest ambient temperature]
  ambient_consult_below_c: [number, °C, Ask the maker below]
Lubrication:
  grease: [text, "", Grease]
  grease_state: [text, "", Delivered]  # filled, dry, or a short phrase where it depends on the build
  grease_quantity: [text, "", Grease quantity]
  grease_interval_h: [number, h, Regrease or overhaul after]
  grease_port_mm: [number, mm, Grease port distance A]
  grease_port_b_mm: [number, mm, Grease port distance B]
  horizontal_lubrication: [text, "", Method with the shaft horizontal]
  vertical_lubrication: [text, "", Method with the shaft down]
  oil_state: [text, "", Delivered if oil lubricated]  # dry
  horizontal_oil_l: [number, l, Oil with the shaft horizontal]
  vertical_oil_l: [number, l, Oil with the shaft down]
  oil_pump: [text, "", Oil pump with the shaft down]
  oil_pump_pressure_50_hz: [number, kgf/cm2, Highest pump pressure at 50 Hz]
  oil_pump_pressure_60_hz: [number, kgf/cm2, Highest pump pressure at 60 Hz]
  oil_pump_relief_pressure: [number, kgf/cm2, Setting of the pump's relief valve]
  oil_lowest_ambient_c: [curve, °C, Lowest ambient by the oil's ISO VG]
  oil_highest_ambient_c: [curve, °C, Highest ambient by the oil's ISO VG]
Installation:  # an instruction is one sentence without its full stop
  output_direction: [text, "", "With the housing fixed, the output turns"]  # against the input, or with the input
  housing_max_c: [number, °C, Highest housing temperature]
  housing_rise_max_k: [number, K, Highest housing temperature above ambient]
  input_mounting: [text, "", Input gear]
  input_gear_depth: [text, "", Depth of the input gear]
  joint_sealing: [text, "", Sealing]
  sealant: [text, "", Recommended liquid sealant]
  grease_leak: [text, "", Grease leak]
  bolt_requirement: [text, "", Bolts that the gearbox itself needs]
  bolt_locking: [text, "", Locking the bolts]
  bolt_washers: [text, "", Washers]
  bolt_length: [text, "", Bolt length]
  assembly_order: [text, "", Order of assembly]
Service:
  service_work: [text, "", Work due]  # an overhaul, or a change of grease
  service_interval_h: [number, h, Due after running for]
  service_interval_years: [text, years, Or by the calendar after]  # "3 to 5"
  bearing_regrease_months: [number, months, Regrease the cross roller bearing at least every]  # and by grease_interval_h
  bolts_after_stop: [text, "", Bolts]
Mating parts:  # what the machine's parts must hold
  mating_coaxiality_mm: [number, mm, Coaxiality of the pilots]  # the older edition calls it concentricity
  mating_parallelism_mm: [number, mm, Parallelism of the mounting faces]
  mating_parallelism_over_mm: [number, mm, Diameter over which parallelism holds]
  mating_bore_min_mm: [number, mm, Smallest bore of the machine's housing]  # around the output flange
  mating_bore_max_mm: [number, mm, Largest bore of the machine's housing]  # it must still hold the thrust washer
  mating_gap_mm: [number, mm, Gap between the mounting faces]  # of the housing and of the output
  mating_gap_tolerance_mm: [number, mm, Plus or minus on that gap]
  mating_spigot_max_mm: [number, mm, Longest spigot of the machine's shaft]
  runout_standard: [text, "", Run-out and coaxiality to]
  precision_runout_percent: [number, "%", Share of those tolerances for high precision]
  centre_hole_d1_mm: [number, mm, Centre hole D1 of the output shaft]
  centre_hole_d2_mm: [number, mm, Centre hole D2 of the output shaft]
  centre_hole_b_mm: [number, mm, Centre hole B of the output shaft]
