"""The report as one self-contained page."""

from pathlib import Path

import jinja2

from .. import __version__
from ._section import Section


def render(title: str, steps: str, sections: list[Section]) -> str:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    script = ["import hydrolessons as hl", "", *(line for section in sections for line in section.code)]
    return environment.get_template("report.html.j2").render(
        title=title, steps=steps, sections=sections, script="\n".join(script), version=__version__
    )
