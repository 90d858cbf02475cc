import numpy as np
import pytest

from cyclo_cad.mechanics.chain import Chain, Link, Load
from cyclo_cad.mechanics.mass import Body


def random_frame(rng):
    rotation, _ = np.linalg.qr(rng.normal(size=(3, 3)))
    frame = np.eye(4)
    frame[:3, :3] = rotation * np.linalg.det(rotation)
    frame[:3, 3] = rng.uniform(-1, 1, 3)
    return frame


def random_body(rng):
    spread = rng.normal(size=(3, 3))
    spread = spread @ spread.T + 0.01 * np.eye(3)
    return Body(rng.uniform(1, 50), rng.uniform(-1, 1, 3), np.trace(spread) * np.eye(3) - spread)


@pytest.fixture
def random_chain():
    """Makes a chain with skew axes, full inertia tensors and slanted gravity; with `tree`, it may branch."""

    def make(rng, links, loads=0, tree=False):
        parents = [int(rng.integers(-1, index)) if tree else index - 1 for index in range(links)]
        chain = Chain(
            tuple(Link(parent, random_frame(rng), random_body(rng)) for parent in parents), rng.normal(0, 6, 3)
        )
        forces = [
            Load(link, rng.uniform(-1, 1, 3), *rng.normal(0, 300, (2, 3)), int(rng.choice([-1, *chain.carriers(link)])))
            for link in rng.integers(links, size=loads).tolist()
        ]
        return Chain(chain.links, chain.gravity_ms2, tuple(forces))

    return make
