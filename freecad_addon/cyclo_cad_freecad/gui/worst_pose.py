"""The command that shows or hides the chosen gearbox's worst pose, which may be that of a clash."""

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.gui import ghost
from cyclo_cad_freecad.gui.result_panel import show_results
from cyclo_cad_freecad.gui.selection import chosen_verified


def toggle_worst_pose() -> None:
    if ghost.is_shown():
        ghost.hide_pose()
        return
    verified = chosen_verified()
    checks, clashes = ghost.posed_checks(verified), ghost.posed_clashes(verified)
    if not (checks or clashes):
        raise InputError(f"{quoted(verified.label)} is checked only as drawn. Give it a load and a cycle that moves.")
    show_results(verified.drive.name)
    if clashes and (not checks or (clashes[0].status == "consult" and checks[0].status != "fail")):
        ghost.show_clash(verified, clashes[0])
    else:
        ghost.show_pose(verified, checks[0])
