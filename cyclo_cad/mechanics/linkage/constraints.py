"""The equations that a cluster's coordinates must meet: six for each weld, and one for each stage."""

from __future__ import annotations

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.linkage.layout import Cluster, Members, ancestry
from cyclo_cad.mechanics.linkage.poses import Poses, stacked, velocity_at


class Constraints:
    """Coordinates have a row for each of the cluster's links. Lengths count in the cluster's size."""

    def __init__(self, members: Members, cluster: Cluster) -> None:
        self.cluster, self.links = cluster, cluster.links
        self.members = {link: members[link] for link in cluster.links}
        self.units = np.array([cluster.size_m if member.slides else 1.0 for member in self.members.values()])
        self.signs = [self.sides(weld.first) - self.sides(weld.second) for weld in cluster.welds]
        self.stage_rows = np.zeros((len(cluster.stages), len(self.links)))
        for row, stage in zip(self.stage_rows, cluster.stages, strict=True):
            row[self.rows(stage.links)] = stage.rates
            row /= np.linalg.norm(row * self.units)

    def rows(self, links: tuple[int, ...]) -> list[int]:
        return [self.links.index(link) for link in links]

    def sides(self, link: int) -> Array:
        """Return 1 for each of the cluster's links that carries this one."""
        return np.isin(self.links, ancestry(self.members, link)).astype(float)

    def poses(self, coordinates: Array) -> Poses:
        return Poses(self.members, dict(zip(self.links, coordinates, strict=True)), coordinates.shape[1])

    def gaps(self, poses: Poses, coordinates: Array) -> Array:
        """Return how far each equation is from being met: (equations, instants)."""
        found = [self.stage_rows @ coordinates]
        for weld in self.cluster.welds:
            first, second = poses[weld.first], poses[weld.second]
            turn = np.einsum("ijn,kjn->ikn", first.turn, second.turn)
            found.append((first.point(weld.point_m) - second.point(weld.point_m)) / self.cluster.size_m)
            found.append((turn[[2, 0, 1], [1, 2, 0]] - turn[[1, 2, 0], [2, 0, 1]]) / 2)
        return np.vstack(found)

    def slopes(self, poses: Poses) -> Array:
        """Return how the gaps grow with each coordinate: (instants, equations, links)."""
        stages = len(self.stage_rows)
        found = np.zeros((poses.count, stages + 6 * len(self.signs), len(self.links)))
        found[:, :stages] = self.stage_rows
        for number, signs in enumerate(self.signs):
            rows = slice(stages + 6 * number, stages + 6 * number + 6)
            for column in np.flatnonzero(signs):
                twist = poses.twists[self.links[column]]
                found[:, rows, column] = signs[column] * self._at_weld(poses, number, twist).T
        return found

    def drift(self, poses: Poses, speeds: Array) -> Array:
        """Return how the gaps would accelerate at these speeds, if no coordinate did."""
        _, changes = poses.motion(dict(zip(self.links, speeds, strict=True)), {})
        found = [np.zeros((len(self.stage_rows), poses.count))]
        for number, weld in enumerate(self.cluster.welds):
            first, second = (changes.get(link, changes[GROUND]) for link in (weld.first, weld.second))
            found.append(self._at_weld(poses, number, first - second))
        return np.vstack(found)

    def as_drawn(self) -> Array:
        """Return the slopes in the drawn pose, for coordinates that count in their units: (equations, links)."""
        return np.asarray(self.slopes(self.poses(np.zeros((len(self.links), 1))))[0] * self.units)

    def _at_weld(self, poses: Poses, number: int, twist: Array) -> Array:
        weld = self.cluster.welds[number]
        return stacked(velocity_at(poses[weld.first].point(weld.point_m), twist) / self.cluster.size_m, twist[3:])
