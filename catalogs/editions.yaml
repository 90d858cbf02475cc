# The default edition stands first. Each series is the file <edition>/<series>.yaml.
eu-2021:
  title: Fine Cyclo catalogue, European edition of 2021
  cite: EU 2021
  family: Fine Cyclo
  series: [A, DA, C, UA, T, ECY]
f-jp:
  title: Cyclo F-Series catalogue, Japanese edition in English
  cite: F-Series JP
  family: Fine Cyclo
  series: [A, T]
c-jp:
  title: Fine Cyclo C series catalogue, Japanese edition
  cite: C series JP
  family: Fine Cyclo
  series: [C]
f2c-c:
  title: Fine Cyclo F2C-C series catalogue, No. F2003E-1
  cite: F2C-C
  family: Fine Cyclo
  series: [C]
cyclo-6000:
  title: Cyclo 6000 catalogue, technical section
  cite: Cyclo 6000
  family: Cyclo 6000
  series: ["6000"]
