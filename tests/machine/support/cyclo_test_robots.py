"""URDF text, with each link and joint on a line of its own. Lengths are metres."""


def words(numbers):
    return numbers if isinstance(numbers, str) else " ".join(repr(float(number)) for number in numbers)


def link(name, kg=None, at=(0, 0, 0), inertia=None, rpy=(0, 0, 0), drawn=False):
    """Without `inertia` it has that of a light body which grows with its mass."""
    inner = '<visual><geometry><mesh filename="package://nowhere/a.stl"/></geometry></visual>' if drawn else ""
    if kg is not None:
        moments = inertia or [float(kg) * share for share in (0.02, 0.03, 0.04, 0, 0, 0)]
        axes = ("xx", "yy", "zz", "xy", "xz", "yz")
        tensor = " ".join(f'i{axis}="{moment}"' for axis, moment in zip(axes, moments, strict=True))
        origin = f'<origin xyz="{words(at)}" rpy="{words(rpy)}"/>'
        inner += f'<inertial>{origin}<mass value="{kg}"/><inertia {tensor}/></inertial>'
    return f'<link name="{name}">{inner}</link>'


def joint(name, parent, child, kind="revolute", at=(0, 0, 0), axis=(0, 1, 0), limits=(-1, 1), rpy=(0, 0, 0), more=""):
    inner = f'<parent link="{parent}"/><child link="{child}"/><origin xyz="{words(at)}" rpy="{words(rpy)}"/>'
    inner += f'<axis xyz="{words(axis)}"/>' if axis is not None else ""
    inner += f'<limit lower="{limits[0]}" upper="{limits[1]}" effort="0" velocity="0"/>' if limits else ""
    return f'<joint name="{name}" type="{kind}">{inner}{more}</joint>'


def robot(*lines):
    """The first of the lines is line 2."""
    return "\n".join(['<robot name="test" xmlns:xacro="http://www.ros.org/wiki/xacro">', *lines, "</robot>"])


def written(folder, *lines, name="robot.urdf"):
    (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(robot(*lines), encoding="utf-8")
    return path
