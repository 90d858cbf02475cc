# A simulated drive log in place of segments. The speed column has a name of its own, so the case says what it is.
ratio: 119
cycle:
  trace: drive-trace.csv
  columns: {input_speed: Actual speed}
factors: {shock: 1.0}
