"""The figures of a report as images within its page. Many of them are drawn on all cores."""

import base64
import math
from collections.abc import Sequence

from perfeval.parallel.team import OnShare, Team
from perfeval.report.page import Chart
from perfeval.support.messages import msg
from perfeval.support.progress import Meter, Progress

MANY_CHARTS = 20
"""The number of figures that take longer to draw than a worker takes to start and to do its part."""
BATCH = 3


def images_of(charts: Sequence[Chart], progress: Progress, workers: int | None = None) -> dict[Chart, str]:
    """Give the image of each chart."""
    batches = [charts[first : first + BATCH] for first in range(0, len(charts), BATCH)]
    team = Team(_draw, batches, workers, 0.0 if len(charts) >= MANY_CHARTS else math.inf)
    meter = Meter(msg("Drawing the report's figures"))

    def show() -> None:
        number = min(int(team.share * len(charts)) + 1, len(charts))
        progress(meter.tally(msg("{number} of {count}", number=number, count=len(charts)), team.share))

    def draw_here(batch: Sequence[Chart], on_share: OnShare) -> list[str]:
        def on_chart(share: float) -> None:
            on_share(share)
            show()

        return _draw(batch, on_chart)

    return dict(zip(charts, (image for images in team.run(draw_here, show) for image in images), strict=True))


def _data_url(chart: Chart) -> str:
    """Draw a chart as SVG, and give it as a data URL."""
    from perfeval.report.charts.style import image_of

    return "data:image/svg+xml;base64," + base64.b64encode(image_of(chart.figure(), "svg")).decode()


def _draw(batch: Sequence[Chart], on_share: OnShare) -> list[str]:
    images = []
    for done, chart in enumerate(batch):
        on_share(done / len(batch))
        images.append(_data_url(chart))
    return images
