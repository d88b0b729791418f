"""Draws cross-sections with their bars, their moment-curvature curves and their interaction diagrams."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from perfeval.assessment.section_study import SectionStudy
from perfeval.report.charts.colours import MARKERS
from perfeval.report.charts.common import KEY_GREY, legend_below, panel_grid, rows_for
from perfeval.report.units import Units
from perfeval.support.messages import msg, term

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from perfeval.design.outcome import Diagram, SectionDrawing


def draw_sections(drawings: "Sequence[SectionDrawing]", across: int, figure: "Figure") -> None:
    """Draw cross-sections at one scale, with `across` of them in each row."""
    from matplotlib.collections import LineCollection, PatchCollection
    from matplotlib.patches import Circle, Rectangle

    half_x, half_y = 1.04 * np.max([np.abs(drawing.concrete_m[:, :2]).max(axis=0) for drawing in drawings], axis=0)
    for axes, drawing in zip(panel_grid(figure, len(drawings), across), drawings, strict=True):
        concrete = [
            Circle((0, 0), width / 2) if drawing.circular else Rectangle((left, bottom), width, height)
            for left, bottom, width, height in drawing.concrete_m
        ]
        bars = [Circle((x, y), diameter / 2) for x, y, diameter in drawing.bars_m]
        axes.add_collection(PatchCollection(concrete, color="#dcdcdc"))
        axes.add_collection(LineCollection(list(drawing.hoops_m.reshape(-1, 2, 2)), color="C0", linewidths=1))
        axes.add_collection(PatchCollection(bars, color="black", linewidths=0.2))
        axes.set(xlim=(-half_x, half_x), ylim=(-half_y, half_y), aspect="equal", xticks=[], yticks=[], frame_on=False)
        axes.set_title(drawing.name)
        axes.set_xlabel(drawing.caption, fontsize=7.5)


def diagrams_height(diagrams: "Sequence[Diagram]") -> float:
    """Give the height, in inches, that `draw_diagrams` needs."""
    return 0.5 + 2.7 * rows_for(len(diagrams), 2)


def draw_diagrams(diagrams: "Sequence[Diagram]", units: Units, figure: "Figure") -> None:
    """Draw the interaction diagrams of a design, with the demands on them."""
    moment = units.moment
    force = units.force
    for axes, diagram in zip(panel_grid(figure, len(diagrams), min(len(diagrams), 2)), diagrams, strict=True):
        for moments, axial_forces, style, label in (
            (diagram.design_moment_kNm, diagram.design_axial_kN, "C0", msg("with φ")),
            (diagram.factored_moment_kNm, diagram.factored_axial_kN, "C0o", msg("factored demands")),
            (diagram.nominal_moment_kNm, diagram.nominal_axial_kN, "C1--", msg("nominal")),
            (diagram.overstrength_moment_kNm, diagram.overstrength_axial_kN, "C1s", msg("capacity design")),
        ):
            if len(moments):
                axes.plot(moment.of(moments), force.of(axial_forces), style, markersize=3, label=label)
        axes.set(title=diagram.name, xlabel=moment.heading(msg("Moment")), ylabel=force.heading(msg("Compression")))
    legend_below(figure, 4)


def draw_moment_curvature(study: SectionStudy, units: Units, figure: "Figure") -> None:
    """Draw moment against curvature for each sense of bending, with a marker at each limit state."""
    axes = figure.add_subplot()
    curvature = units.curvature
    moment = units.moment
    names = dict.fromkeys(state.name for bending in study.bending for state in bending.limit_states)
    markers = dict(zip(names, MARKERS, strict=False))
    for number, bending in enumerate(study.bending):
        colour = f"C{number}"
        axes.plot(curvature.of(bending.curvature_per_m), moment.of(bending.moment_kNm), colour, label=bending.name)
        for state in bending.limit_states:
            point = (curvature.of(state.curvature_per_m), moment.of(state.moment_kNm))
            axes.plot(*point, markers[state.name], color=colour, mfc="white")
    for name, marker in markers.items():
        axes.plot([], [], marker, color=KEY_GREY, mfc="white", label=term(name))
    min_moment = min(0.0, *(float(bending.moment_kNm.min()) for bending in study.bending))
    axes.set(xlabel=curvature.heading(msg("Curvature")), xlim=(0, None))
    axes.set(ylabel=moment.heading(msg("Moment")), ylim=(1.05 * moment.of(min_moment), None))
    figure.legend(loc="outside right upper")


def draw_interaction(study: SectionStudy, units: Units, figure: "Figure") -> None:
    """Draw the nominal interaction diagram of a section, with a line at its axial force."""
    axes = figure.add_subplot()
    for bending in study.bending:
        moments = units.moment.of(bending.interaction_moment_kNm)
        axes.plot(moments, units.force.of(bending.interaction_axial_kN), label=bending.name)
    axes.axhline(units.force.of(study.axial_kN), color="black", linestyle=":", linewidth=1, label=msg("axial force"))
    axes.set(xlabel=units.moment.heading(msg("Moment")), ylabel=units.force.heading(msg("Axial compression")))
    figure.legend(loc="outside right upper")
