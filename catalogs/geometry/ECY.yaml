format: 1
tables:
  - source: EU 2021, Section 10.11.1
    values: {construction: flange output, housing_style: cylinder, input_style: hollow}
  - source: EU 2021, Table ECY-10
    columns: [frame, output_bolt_circle]
    rows: [[ECY-103, 48.0], [ECY-105, 55.5], [ECY-107, 63.0]]
  - source: EU 2021, Table ECY-11
    columns: [frame, housing_bolt_circle]
    rows: [[ECY-103, 68], [ECY-105, 78], [ECY-107, 87.5]]
  - source: EU 2021, Table ECY-12
    columns: [frame, input_bolt_circle]
    rows: [[ECY-103, 22], [ECY-105, 24], [ECY-107, 30]]
