<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!-- Before publishing, add what docs/install.md lists under "Publishing the add-on". -->
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>cyclo-cad</name>
  <description>Place Sumitomo Cyclo gearboxes in an assembly, annotate their loads, and check that they will hold.</description>
  <version>0.1.0</version>
  <date>2027-01-02</date>
  <maintainer>The cyclo-cad project</maintainer>
  <author>The cyclo-cad project</author>
  <license file="LICENSE">MIT</license>
  <icon>freecad_addon/cyclo_cad_freecad/icons/gearbox.svg</icon>
  <freecadmin>1.1.0</freecadmin>
  <pythonmin>3.11.0</pythonmin>
  <depend type="internal">assembly</depend>
  <depend type="internal">partdesign</depend>
  <depend type="internal">spreadsheet</depend>
  <tag>assembly</tag>
  <tag>gearbox</tag>
  <tag>robotics</tag>
  <content>
    <workbench>
      <name>Cyclo</name>
      <classname>CycloWorkbench</classname>
      <subdirectory>freecad_addon</subdirectory>
      <icon>cyclo_cad_freecad/icons/gearbox.svg</icon>
    </workbench>
  </content>
</package>
