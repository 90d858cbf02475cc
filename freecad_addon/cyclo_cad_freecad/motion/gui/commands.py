"""The toolbar's motion commands. FreeCAD imports this with the workbench, so their own code is imported late."""

from __future__ import annotations

from cyclo_cad_freecad.gui.command import Command

COMMANDS = [
    Command(
        "Cyclo_Motion",
        "Motion",
        "Edits a gearbox's moves, range and emergency stop, and which parts it carries",
        "motion",
        "motion.gui.motion_panel:edit_motion",
    ),
    Command(
        "Cyclo_PartMass",
        "Part Mass",
        "Types in the mass of the selected bought part",
        "part-mass",
        "motion.gui.mass_panel:edit_part_mass",
    ),
    Command(
        "Cyclo_WorstPose",
        "Show Worst Pose",
        "Shows or hides the pose that loads a gearbox most. The document is not changed",
        "worst-pose",
        "motion.gui.worst_pose:toggle_worst_pose",
    ),
    Command(
        "Cyclo_Size",
        "Size It for Me",
        "Lists the gearboxes that pass in a placed one's stead, swaps one in and verifies the whole chain again",
        "size",
        "motion.gui.size_panel:size_gearbox",
    ),
]
