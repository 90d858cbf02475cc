# cyclo-cad step CHHM5-6135-R2-29 --overrides examples/conveyor-housing.yaml -o drive.step
format: 1
frame: 6135
source: MADE UP for this example
dimensions:
  outer_diameter: 230 mm
  length: 480 mm
  housing_setback: 5 mm
  centre_height: 150 mm
  foot_offset: 30 mm
  foot_length: 190 mm
  foot_width: 330 mm
  foot_thickness: 22 mm
