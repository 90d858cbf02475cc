"""The part of a machine's linkage that bears on one family of drives."""

from __future__ import annotations

from collections.abc import Sequence

from cyclo_cad.checks.load_measures import bearing_depth_mm
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.machine.linkages.gearing import Stated
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.linkage.layout import Layout, Output, Tension, ancestry, beyond


def layout_of(topology: Topology, leaders: Sequence[int]) -> tuple[Layout | None, list[Stated]]:
    """Return it with the joints that something else drives. A plain chain has neither.

    `leaders` has one drive of each team. Their outputs come first.
    """
    gearing, skeleton, members = topology.gearing, topology.skeleton, topology.skeleton.members
    if not (
        gearing.clusters
        or gearing.stated
        or gearing.frictions
        or topology.machine.springs
        or topology.beams
        or skeleton.twins
    ):
        return None, []
    moved = beyond(members, {link for index in leaders for link in _links_moved_by(topology, index)})
    tensions = [
        Tension(spring.label, (first, second), spring.ends_m, spring.force_n, spring.rate_n_per_m)
        for spring in topology.machine.springs
        for first, second in [map(skeleton.link_of, spring.parts)]
        if first != second and moved & {first, second}
    ]
    links, wanted = set[int](), moved | {link for tension in tensions for link in tension.links}
    while not wanted & members.keys() <= links:
        links = {link for at in wanted for link in ancestry(members, at)}
        wanted = links | {link for at in links & gearing.clusters.keys() for link in gearing.clusters[at].links}
    clusters = {cluster.links: cluster for link, cluster in gearing.clusters.items() if link in links}
    for index, team in ((index, topology.teams[index]) for index in leaders):
        if team.cluster:
            clusters[team.cluster.links] = team.cluster_for(clusters[team.cluster.links], index)
    foreign = [at for at in gearing.stated if at.link in links and gearing.is_input(at.link)]
    foreign = list({at.link: at for at in reversed(foreign)}.values())[::-1]
    frictions = tuple(at for at in gearing.frictions if at.link in links)
    is_shared = any(index in topology.beams or len(topology.teams[index].drives) > 1 for index in leaders)
    if not (clusters or tensions or foreign or frictions or is_shared):
        return None, []
    outputs = [_output(topology, index) for index in leaders]
    outputs += [Output(at.link, members[at.link].frame, at.sense) for at in foreign]
    used = {link: members[link] for link in sorted(links)}
    return Layout(used, tuple(outputs), tuple(clusters.values()), tuple(tensions), frictions), foreign


def _links_moved_by(topology: Topology, index: int) -> tuple[int, ...]:
    team = topology.teams[index]
    return (team.link, *(team.cluster.passive if team.cluster else ()))


def _output(topology: Topology, index: int) -> Output:
    skeleton, team, drive = topology.skeleton, topology.teams[index], topology.drives[index]
    point, beam = OperatingPoint(drive.gearbox, drive.case), topology.beams.get(index)
    pull, push = (point.facts.number(f"axial_{way}_n") for way in ("pull", "push"))
    return Output(
        skeleton.drive_link(index),
        skeleton.drive_frame(index),
        skeleton.drive_sense(index),
        team.share_of_link(index),
        beam.distances_m if beam else (),
        not beam or beam.keeps_thrust,
        bearing_depth_mm(point) / (-1000 if topology.housing_turns(index) else 1000),
        push.value / pull.value if pull and push else 1.0,
        team.process_of(index),
    )
