"""Writes a page as one self-contained HTML file."""

import base64

from jinja2 import Environment, PackageLoader, StrictUndefined

from perfeval.report.i18n.language import ENGLISH, translator
from perfeval.report.page import Chart, Page
from perfeval.support.messages import msg
from perfeval.support.progress import Progress, counted, quiet


def render(page: Page, stamp: str, kind: str = "", lang: str = ENGLISH, progress: Progress = quiet) -> str:
    """Give the HTML of a page that is already in `lang`. The `stamp` is its footer, and `kind` that of its result."""
    images = {chart: _image(chart) for chart in counted(page.charts(), msg("Drawing the report's figures"), progress)}
    environment = Environment(
        loader=PackageLoader("perfeval.report"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "image": lambda chart: images.get(chart) or _image(chart),
    }
    return environment.get_template("page.html").render(
        page=page, stamp=translator(lang)(stamp), result_kind=kind, lang=lang
    )


def _image(chart: Chart) -> str:
    from perfeval.report.charts.style import image_of

    return "data:image/svg+xml;base64," + base64.b64encode(image_of(chart.figure(), "svg")).decode()
