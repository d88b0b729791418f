"""The one style of every figure, which is fit for print."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.figure import Figure

from perfeval.report.charts.colours import SERIES

_STYLE: Any = {
    "font.size": 9,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=SERIES),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 9,
    "grid.color": "#e6e6e6",
    "legend.fontsize": 8,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "perfeval",
    # A dollar sign in a user's name is a dollar sign.
    "text.parse_math": False,
}


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def styled_figure(draw: Callable[[Figure], None], size: tuple[float, float]) -> Figure:
    """Make a figure of a given size, in inches, and let `draw` fill it."""
    with _styled():
        figure = Figure(figsize=size, layout="constrained")
        draw(figure)
    return figure


def image_of(figure: Figure, kind: str) -> bytes:
    """Render a figure in a format such as `svg`, `png` or `pdf`. Its layout is fixed from then on."""
    buffer = io.BytesIO()
    with _styled():
        if layout := figure.get_layout_engine():
            # With a layout engine, `savefig` would go through the whole figure once more.
            layout.execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(buffer, format=kind, dpi=300)
    return buffer.getvalue()
