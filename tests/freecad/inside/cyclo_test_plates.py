"""Mating parts as a designer draws them by hand, in the axes of a gearbox at the origin."""

import math

import Part
from FreeCAD import Vector


def peg(diameter, back, front, x=0, y=0):
    return Part.makeCylinder(diameter / 2, front - back, Vector(x, y, back))


def slab(width, back, front):
    return Part.makeBox(width, width, front - back, Vector(-width / 2, -width / 2, back))


def ring(count, diameter, circle, back, front, first=0, x=0, skip=()):
    turns = (math.radians(first + 360 * at / count) for at in range(count) if at not in skip)
    return [peg(diameter, back, front, x + circle / 2 * math.cos(at), circle / 2 * math.sin(at)) for at in turns]


def drilled(shape, *tools):
    tools = [at for tool in tools for at in (tool if isinstance(tool, list) else [tool])]
    return shape.cut(tools) if tools else shape


def stand(bore=136, holes=(16, 5, 148), *more, at=-26, **options):
    """For the housing of a DA25: Tables DA-20 and DA-21 give a pilot of 136 mm and 16 x M6."""
    cuts = [peg(bore, at, at + 20)] if bore else []
    return drilled(slab(300, at, at + 20), cuts, ring(*holes, at, at + 20, **options) if holes else [], *more)


def table(spigot=65, holes=(18, 9, 85), *more, **options):
    """For its output: a recess of 65 mm and 18 x M8."""
    disc = peg(320, 0, 15).fuse(peg(spigot, -3, 0)) if spigot else peg(320, 0, 15)
    return drilled(disc, ring(*holes, 0, 15, **options) if holes else [], *more)


def motor(spigot=110, shaft=14, length=30, holes=(4, 9, 130), at=-108):
    """For its adapter H50G: a spigot of 110 mm, a shaft of 14 mm, and 4 x M8 on 130 mm."""
    body = slab(130, at - 12, at).fuse([peg(100, at - 120, at - 12), peg(spigot, at, at + 3)])
    return drilled(body.fuse(peg(shaft, at, at + length)), ring(*holes, at - 12, at, first=45))


def add(document, name, shape, container=None):
    part = (container.newObject if container else document.addObject)("Part::Feature", name)
    part.Shape = shape
    return part
