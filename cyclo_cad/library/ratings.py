"""The few ratings by which the catalogue page and the manifest describe a gearbox."""

from cyclo_cad.catalogue.gearbox import Gearbox

KEY_RATINGS = {
    "rated_torque_nm": "Rated torque",
    "peak_torque_nm": "Peak torque",
    "emergency_torque_nm": "Emergency stop torque",
    "moment_nm": "Tilting moment",
    "axial_pull_n": "Axial load, pulling",
    "axial_push_n": "Axial load, pushing",
    "max_input_speed_rpm": "Top input speed",
    "max_output_speed_rpm": "Top output speed",
    "lost_motion_arcmin": "Lost motion",
}


def rating_speed(gearbox: Gearbox) -> str | None:
    """Return the speed at which the rated torque holds. It differs between series, so the torque never goes without."""
    speed, method = gearbox.facts.number("rating_speed_rpm"), gearbox.facts.text("rating_method")
    if speed is None or method is None:
        return None
    return f"{speed.value:g} rpm {'output' if method.value == 'output_speed' else 'input'}"
