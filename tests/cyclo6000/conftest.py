import pytest
import yaml

from cyclo_cad.cases.reader import parse_case
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.checks.procedure import check_gearbox


@pytest.fixture
def run():
    """Checks a gearbox at one steady speed and torque. Further keys go into the case, and may replace the cycle."""

    def check(designation, rpm=1450, torque=100, at="input", **more):
        cycle = [{"time": "1 h", f"{at}_speed": f"{rpm} rpm", "torque": f"{torque} Nm"}]
        return check_gearbox(find_gearbox(designation), parse_case(yaml.safe_dump({"cycle": cycle} | more)))

    return check
