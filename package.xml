<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>cyclo-cad</name>
  <description>Place Sumitomo Cyclo gearboxes in an assembly, annotate their loads, and check that they will hold.</description>
  <version>0.1.0</version>
  <maintainer email="">The cyclo-cad project</maintainer>
  <license file="LICENSE">MIT</license>
  <icon>freecad_addon/cyclo_cad_freecad/icons/gearbox.svg</icon>
  <freecadmin>1.1.0</freecadmin>
  <content>
    <workbench>
      <name>Cyclo</name>
      <classname>CycloWorkbench</classname>
      <subdirectory>freecad_addon</subdirectory>
      <icon>cyclo_cad_freecad/icons/gearbox.svg</icon>
      <freecadmin>1.1.0</freecadmin>
      <tag>assembly</tag>
      <tag>gearbox</tag>
    </workbench>
  </content>
</package>
