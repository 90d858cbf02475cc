# Only the shaft ends are printed. A double reduction has the high speed shaft of its input stage.
format: 1
tables:
  - source: Cyclo 6000, Tables E-23 to E-26
    values: {construction: geared unit, shaft_diameter_fit: h6, key_width_fit: h9, input_shaft_diameter_fit: h6,
             input_key_width_fit: h9}
  - source: Cyclo 6000, Table E-23
    columns: [size, shaft_diameter, output_diameter, shaft_length, keyway_depth, key_width, key_height, key_length]
    rows:
      - [&s606 [6060, 6065],       14, 30, 25, 3,    5, 5, 20]
      - [&s607 [6070, 6075],       18, 30, 30, 3.5,  6, 6, 25]
      - [&s608 [6080, 6085],       22, 45, 35, 3.5,  6, 6, 30]
      - [&s609 [6090, 6095],       28, 45, 35, 4,    8, 7, 32]
      - [&s610 [6100, 6105, 610H], 28, 50, 35, 4,    8, 7, 32]
      - [&s611 [6110, 6115],       32, 55, 45, 5,   10, 8, 37]
      - [&s612 [6120, 6125, 612H], 38, 65, 55, 5,   10, 8, 50]
  - source: Cyclo 6000, Table E-24
    columns: [size, shaft_thread, shaft_thread_depth]
    rows: [[*s606, 5, 16], [*s607, 6, 16], [*s608, 6, 16], [*s609, 8, 20], [*s610, 8, 20], [*s611, 8, 20], [*s612, 8, 20]]
  - source: Cyclo 6000, Table E-25
    columns: [size, shaft_diameter, output_diameter, shaft_length, vertical_shaft_length, shaft_thread,
              shaft_thread_depth, keyway_depth, key_width, key_height, key_length, vertical_key_length]
    rows:
      - [&s613 [6130, 6135],        50,  65,  70,  61, 10, 18,  5.5, 14,  9,  56,   ~]
      - [&s614 [6140, 6145, 614H],  50,  65,  90,  81, 10, 18,  5.5, 14,  9,  80,   ~]
      - [&s616 [6160, 6165, 616H],  60,  85,  90,  80, 10, 18,  7,   18, 11,  80,   ~]
      - [&s617 [6170, 6175],        70,  95,  90,  84, 12, 24,  7.5, 20, 12,  80,   ~]
      - [&s618 [6180, 6185],        80, 110, 110, 100, 12, 24,  9,   22, 14, 100,   ~]
      - [&s619 [6190, 6195],        95, 120, 135, 125, 20, 34,  9,   25, 14, 125,   ~]
      - [6205,                     100, 120, 165,   ~, 20, 34, 10,   28, 16, 165,   ~]
      - [6215,                     110, 130, 165,   ~, 20, 34, 10,   28, 16, 165,   ~]
      - [6225,                     120, 145, 165,   ~, 20, 34, 11,   32, 18, 165,   ~]
      - [6235,                     130, 160, 200,   ~, 24, 41, 11,   32, 18, 200,   ~]
      - [6245,                     140, 170, 200,   ~, 24, 41, 12,   36, 20, 200,   ~]
      - [6255,                     160, 190, 240,   ~, 30, 49, 13,   40, 22, 240,   ~]
      - [6265,                     170, 200, 300,   ~, 30, 49, 13,   40, 22, 300,   ~]
      - [6275,                     180, 230, 330, 320, 30, 52, 15,   45, 25, 330, 320]
  # Only vertical single reductions have the thread. From 6205 on, the scan has lost it.
  - source: Cyclo 6000, Table E-26
    where: {type: single}
    columns: [size, input_shaft_diameter, input_shaft_length, input_keyway_depth, input_key_width, input_key_height,
              input_key_length, input_shaft_thread, input_shaft_thread_depth]
    rows:
      - [*s606, 12,  25, 2.5,  4,  4,  18,  ~,  ~]
      - [*s607, 12,  25, 2.5,  4,  4,  18,  ~,  ~]
      - [*s608, 12,  25, 2.5,  4,  4,  18,  ~,  ~]
      - [*s609, 15,  25, 3,    5,  5,  16,  ~,  ~]
      - [*s610, 15,  25, 3,    5,  5,  16,  ~,  ~]
      - [*s611, 15,  25, 3,    5,  5,  16,  ~,  ~]
      - [*s612, 18,  35, 3.5,  6,  6,  25,  ~,  ~]
      - [*s613, 22,  40, 3.5,  6,  6,  32,  ~,  ~]
      - [*s614, 22,  40, 3.5,  6,  6,  32,  ~,  ~]
      - [*s616, 30,  45, 4,    8,  7,  45, 10, 20]
      - [*s617, 35,  55, 5,   10,  8,  50, 12, 25]
      - [*s618, 40,  65, 5,   12,  8,  63, 16, 30]
      - [*s619, 45,  70, 5.5, 14,  9,  70, 16, 30]
      - [6205,  45,  82, 5.5, 14,  9,  82,  ~,  ~]
      - [6215,  50,  82, 5.5, 14,  9,  82,  ~,  ~]
      - [6225,  55,  82, 6,   16, 10,  82,  ~,  ~]
      - [6235,  60, 105, 7,   18, 11, 105,  ~,  ~]
      - [6245,  65, 105, 7,   18, 11, 105,  ~,  ~]
      - [6255,  80, 130, 9,   22, 14, 130,  ~,  ~]
      - [6265,  80, 130, 9,   22, 14, 130,  ~,  ~]
      - [6275,  90, 150, 9,   25, 14, 140,  ~,  ~]
