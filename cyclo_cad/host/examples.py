"""The example assemblies, each with the function that builds it inside FreeCAD."""

EXAMPLES = {
    "arm": "cyclo_cad_freecad.examples.arm:build_arm",
    "arm-overloaded": "cyclo_cad_freecad.examples.arm:build_overloaded_arm",
    "index-table": "cyclo_cad_freecad.examples.index_table:build_index_table",
    "positioner": "cyclo_cad_freecad.examples.positioner:build_positioner",
    "robot": "cyclo_cad_freecad.examples.robot:build_robot",
    "conveyor": "cyclo_cad_freecad.examples.conveyor:build_conveyor",
}
