"""Checks a report as someone would who has only its pages. Nothing here comes from cyclo_cad."""

import math
import re
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import numpy as np
from pytest import approx


class _Parser(HTMLParser):
    VOID = ("br", "col", "img", "input", "meta")

    def __init__(self):
        super().__init__()
        self.builder = TreeBuilder()

    def handle_starttag(self, tag, attributes):
        self.builder.start(tag, dict(attributes))
        if tag in self.VOID:
            self.builder.end(tag)

    def handle_endtag(self, tag):
        self.builder.end(tag)

    def handle_data(self, data):
        self.builder.data(data)


def parsed(html):
    parser = _Parser()
    parser.feed(html.partition("\n")[2].strip())
    return parser.builder.close()


def having(element, name):
    return [inner for inner in element.iter() if name in inner.get("class", "").split()]


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def numbers(text):
    return np.array([float(number) for number in re.findall(r"-?[0-9][0-9.]*(?:e-?[0-9]+)?", text)])


def rows(element, name):
    """Return the rows of the tables of one class, each as its first cell and the others by their headings."""
    found = []
    for table in having(element, name):
        headings = [words(cell) for cell in table.iter("th")]
        for row in table.find("tbody"):
            first, *cells = map(words, row)
            found.append((first, dict(zip(headings[1:], cells, strict=True))))
    return found


def terms(check):
    cells = ([words(cell) for cell in row] for table in having(check, "terms") for row in table.iter("tr"))
    return {symbol: float(value.split()[0]) for symbol, _, value, *_ in cells if symbol}


def on_a_calculator(formula):
    python = re.sub(r"\|([^|]*)\|", r"abs(\1)", formula).replace("×", "*").replace("^", "**")
    return eval(python, {"sqrt": math.sqrt, "pi": math.pi, "max": lambda *all: max(all)})


class State:
    """One printed instant. Its sums are worked out again from each row's mass, place, acceleration and couple."""

    def __init__(self, element):
        self.element, self.text = element, words(element)
        self.gravity = next((numbers(words(line).partition("=")[2]) for line in having(element, "gravity")), None)
        self.items, self.totals = self._split(rows(element, "held"))
        self.moved, self.moved_totals = self._split(rows(element, "moved"))
        self.labels = [label for label, _ in self.items]

    @staticmethod
    def _split(listed):
        read = [(label, {key[0]: numbers(text) for key, text in row.items() if key and text}) for label, row in listed]
        at = max((at for at, (label, _) in enumerate(read) if label == "Sum"), default=0)
        return read[:at], read[at:]

    def force(self, row):
        if "m" not in row:
            return row["F"]
        force = row["m"] * (self.gravity - row["a"])
        assert row["F"] == approx(force, abs=self.slack("F") + 1e-4 * row["m"][0] * np.abs(row["a"]).max())
        return force

    def slack(self, column):
        """What five digits of a column's largest number leave open."""
        every = [*self.items, *self.totals, *self.moved]
        return 1e-5 + 1e-3 * max((np.abs(row[column]).max() for _, row in every if column in row), default=0)

    @property
    def moment_slack(self):
        return self.slack("M") + self.slack("C") + self.slack("F") * self.slack("r") / 5

    def wrench(self):
        """Return the force and the moment on the flange."""
        total = np.zeros(6)
        for label, row in self.items:
            force = self.force(row)
            moment = np.cross(row["r"] / 1000, force) + row["C"]
            assert row["M"] == approx(moment, abs=self.moment_slack), label
            total += [*force, *moment]
        for label, row in self.totals:
            if "opposite" in label:
                total = -total
            elif label != "Sum":
                total *= numbers(label)[0]
            assert row["F"] == approx(total[:3], abs=self.slack("F")), label
            assert row["M"] == approx(total[3:], abs=self.moment_slack), label
        return total

    def torque(self):
        """Return its size. Through a stage or a linkage, it comes from the virtual work of all that moves."""
        if not self.moved:
            return abs(self.wrench()[5])
        total = sum(self.force(row) @ row["v"] / 1000 + row["C"] @ row["w"] for _, row in self.moved)
        assert self.moved_totals[0][1]["T"] == approx(total, abs=self.torque_slack)
        return abs(total)

    @property
    def torque_slack(self):
        return self.slack("T") + self.slack("F") * self.slack("v") / 5 if self.moved else self.moment_slack

    def inertia(self):
        return sum(row["J"][0] for _, row in self.moved or self.items if "J" in row)


class Gearbox:
    def __init__(self, section):
        self.section, self.label = section, words(section.find("h1")).rpartition(":")[0]
        self.checks = {check.get("data-check"): check for check in having(section, "check")}
        self.states = {state.get("id"): State(state) for state in having(section, "state")}
        self.added = {label: [float(cell) for cell in row.values()] for label, row in rows(section, "added")}

    def state_of(self, name):
        links = [link.get("href") for line in having(self.checks[name], "from") for link in line.iter("a")]
        return self.states[links[0][1:]] if links else None

    def follow(self):
        """Work out every line, and every load from its state. Return the checks whose loads were followed."""
        for row in self.section.iter("tr"):
            for line in having(row, "worked"):
                shown, size = float(words(row[2]).split()[0]), np.abs(numbers(words(line))).min()
                if math.isfinite(shown) and "inf" not in words(line):
                    assert on_a_calculator(words(line)) == approx(shown, rel=1e-3, abs=1e-5 + 2e-4 * size), words(row)
        followed = {name for name in self.checks if self.state_of(name)}
        for name in followed:
            self._follow(name, self.state_of(name), terms(self.checks[name]))
        return followed

    def _follow(self, name, state, given):
        wrench, about = state.wrench(), (self.label, name, state.text[:150])
        forces = {"Fx": wrench[0], "Fy": wrench[1], "Fo" if "Fe" in given else "FR2": math.hypot(*wrench[:2])}
        for symbol in forces.keys() & given.keys():
            assert given[symbol] == approx(forces[symbol], abs=state.slack("F")), about
        if "FA2" in given:
            assert abs(given["FA2"]) == approx(abs(wrench[2]), abs=state.slack("F")), about
        if "Tk" in given and "Fe" not in given:
            depth_mm = given["l1"] * ("rear" not in name) - given["a"] if "a" in given else given.get("R", 0)
            moment = wrench[3:] + np.cross([0, 0, depth_mm / 1000], wrench[:3])
            assert given["Tk"] == approx(math.hypot(*moment[:2]), abs=state.moment_slack + state.slack("F") / 5), about
        if name == "peak_torque":
            typed = [0, *(typed for label, (typed, _, _) in self.added.items() if label != "Emergency stop torque")]
            sums = [state.torque() + max(typed), *(typed + added for typed, added, _ in self.added.values())]
            assert any(given["T2A"] == approx(one, rel=1e-4, abs=state.torque_slack) for one in sums), about
        if name == "emergency_torque":
            self._follow_stop(state, given, about)

    def _follow_stop(self, state, given, about):
        if "TL" not in given:
            typed = self.added.get("Emergency stop torque", [0])[0]
            assert given["T2S"] == approx(typed + state.torque(), rel=1e-4, abs=state.torque_slack), about
            return
        typed = next((float(nm) for nm in re.findall(r"adds ([0-9.]+) Nm to TL", state.text)), 0)
        ways = [sign * state.torque() + more for sign in (1, -1) for more in (0, typed)]
        assert any(given["TL"] == approx(one, rel=1e-4, abs=state.torque_slack) for one in ways), about
        if "stop" in words(state.element.find("*/h3")).partition("emergency stop")[0]:
            assert given["JL"] == approx(state.inertia(), rel=1e-3, abs=1e-5), about


def gearboxes(page):
    return [Gearbox(section) for section in page.iter("section") if section.get("id", "").startswith("gearbox-")]


def _turn(direction, angle):
    across = np.cross(np.eye(3), direction / np.linalg.norm(direction))
    return np.eye(3) + math.sin(angle) * across + (1 - math.cos(angle)) * across @ across


class Drawn:
    """The machine as drawn, if it has no stage or loop. Its accelerations come from its places at three times."""

    STEP_S = 1e-4

    def __init__(self, page):
        (self.element,) = having(page, "drawn")
        self.axes = dict(rows(self.element, "axes"))
        self.gravity = numbers(words(having(self.element, "gravity")[0]).partition("(")[2].partition(")")[0])

    def place(self, link, motion, time_s):
        """Return the turn and the shift that take what rides on an axis from where it is drawn."""
        if link == "ground":
            return np.eye(3), np.zeros(3)
        axis, (position, speed, acceleration) = self.axes[link], motion[link].values()
        turn, shift = self.place(axis["Rides on"], motion, time_s)
        direction, origin = numbers(axis["Direction"]), numbers(axis["At, in mm"]) / 1000
        travel = numbers(speed)[0] * time_s + numbers(acceleration)[0] * time_s**2 / 2
        if position.endswith("mm"):
            return turn, shift + turn @ direction * (numbers(position)[0] / 1000 + travel)
        own = _turn(direction, math.radians(numbers(position)[0]) + travel)
        return turn @ own, shift + turn @ (origin - own @ origin)

    def carries(self, axis, link):
        return link != "ground" and (link == axis or self.carries(axis, self.axes[link]["Rides on"]))

    def wrench(self, label, state):
        """Return what all masses put on a gearbox, by Newton's and Euler's laws, in its axes."""
        motion, own = dict(rows(state.element, "motion")), self.axes[label]
        turn, shift = self.place(label, motion, 0)
        x, z = numbers(own["Gearbox's x"]), numbers(own["Gearbox's z"])
        axes, origin = turn @ np.column_stack([x, np.cross(z, x), z]), turn @ numbers(own["At, in mm"]) / 1000 + shift
        total = np.zeros((2, 3))
        for _, mass in rows(self.element, "masses"):
            if self.carries(label, mass["Rides on"]):
                centre, force, couple = self._inertia_forces(mass, motion)
                total += [force, np.cross(centre - origin, force) + couple]
        return (total @ axes).ravel()

    def _inertia_forces(self, mass, motion):
        places = [self.place(mass["Rides on"], motion, steps * self.STEP_S) for steps in (-1, 0, 1)]
        centres = [turn @ numbers(mass["Centre in mm"]) / 1000 + shift for turn, shift in places]
        acceleration = (centres[0] - 2 * centres[1] + centres[2]) / self.STEP_S**2
        xy, xz, yz = numbers(mass["Ixy, Ixz, Iyz in kg m²"])
        tensor = np.diag(numbers(mass["Ixx, Iyy, Izz in kg m²"])) + np.array([[0, xy, xz], [xy, 0, yz], [xz, yz, 0]])
        momenta = []
        for (before, _), (after, _) in (places[:2], places[1:]):
            change, middle = after @ before.T, (before + after) / 2
            spin = (change - change.T)[[2, 0, 1], [1, 2, 0]] / 2 / self.STEP_S
            momenta.append(middle @ tensor @ middle.T @ spin)
        force = float(mass["m in kg"]) * (self.gravity - acceleration)
        return centres[1], force, (momenta[0] - momenta[1]) / self.STEP_S
