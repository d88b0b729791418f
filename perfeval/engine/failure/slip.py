"""The sections in which a member slips along its shear crack. They are rigid until it fails."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from perfeval.engine.elements.definitions import Definitions
from perfeval.engine.elements.member import MemberModel
from perfeval.engine.failure.springs import Gauge

RIGID_DRIFT = 3e-5
"""The drift that a spring adds at its strength. That at which a member yields is some hundred times as great."""
SHEAR_HARDENING = 0.5
"""The gain of a slipping spring for a unit of drift, over its strength. It keeps the tangent positive."""
UNLIKE = 1.05
"""The factor on that gain in a member's second spring.

Two that are alike can slip back and forth against each other, and so pass their element's test far out of balance.
"""
SHEAR_LOOPS = (0.6, 0.4, 0.0, 0.0, 0.5)
"""A crack reloads through 0.6 of the slip and 0.4 of the force of its last peak.

Its unloading stiffness falls with the square root of its greatest slip, as in Takeda's rules.
"""
LOST_SUPPORT = 0.02
"""A column or wall has dropped its floor when it has shortened by this share of its height."""
AXIAL_HARDENING = 0.25
"""The gain of a sliding column by then, over its strength. It keeps the tangent positive."""
FALLEN_SAG = 1 / 20
"""A beam has fallen when it sags by this share of its clear span."""
SOUND = 0.1
"""The strength of an axial spring before its column fails, over the column's EA. No load comes near it."""


@dataclass(frozen=True)
class Slip:
    """One spring of an element in OpenSees: a section that stands for its whole length, and so strains by a drift."""

    section: int
    material: int
    position: float
    strength: float
    fallen: float | None
    """The slip, with its sign, at which the floor has fallen. It is None where a slip lowers no floor."""


def slips_of(define: Definitions, planes: Sequence[MemberModel], count: int) -> list[Slip]:
    """Define the springs of an element: those for the shear in each of its planes, and then a column's axial one."""
    slips = [
        slip
        for model, response in zip(planes, ("Vy", "Vz"), strict=False)
        for slip in _shear_slips(define, model, count, response)
    ]
    if any(spring.axial_failure_drift(0.0) for model in planes for spring in model.shear_springs):
        slips.append(_axial_slip(define, planes[0], count))
    return slips


def _shear_slips(define: Definitions, model: MemberModel, count: int, response: str) -> list[Slip]:
    """Define the section of each shear spring of a member in one plane. `response` is OpenSees's name for its shear."""
    slips = []
    for number, spring in enumerate(model.shear_springs):
        points, loops = spring.law or ((1.0, RIGID_DRIFT, 1 + SHEAR_HARDENING * UNLIKE**number, 1.0), SHEAR_LOOPS)
        law, is_new = define.tag_of(("slip", points, loops))
        if is_new:
            define.ops.uniaxialMaterial("Hysteretic", law, *points, *(-p for p in points), *loops)
        if spring.law:
            law = define.off_zero(law)
        strength = count * spring.strength(model.gravity_axial, model.shear_span, 1)
        gravity = model.load.shear(spring.position, model.length)
        # A slip in the sense of the gravity shear lowers the middle of a beam by half as much.
        fallen = math.copysign(2 * FALLEN_SAG, gravity) if gravity and spring.can_fall else None
        slips.append(_slip(define, law, strength, response, spring.position, fallen))
    return slips


def _axial_slip(define: Definitions, model: MemberModel, count: int) -> Slip:
    """Define the section in which a column shortens once it has failed."""
    fallen = -LOST_SUPPORT * (model.whole_length / model.length)
    law, is_new = define.tag_of(("slip", Gauge.AXIAL, fallen))
    if is_new:
        define.ops.uniaxialMaterial("Steel01", law, 1.0, 1 / RIGID_DRIFT, AXIAL_HARDENING / -fallen * RIGID_DRIFT)
    return _slip(define, law, SOUND * count * model.axial_stiffness, "P", model.length / 2, fallen)


def _slip(define: Definitions, law: int, strength: float, response: str, position: float, fallen: float | None) -> Slip:
    material = define.multiplied(define.held_back(law, 1.0), strength)
    section = define.new_tag()
    define.ops.section("Aggregator", section, material, response)
    return Slip(section, material, position, strength, fallen)
