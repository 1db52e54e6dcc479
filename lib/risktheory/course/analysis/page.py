"""A study as one HTML page that needs no other file and no network."""

import warnings

import numpy as np
from markupsafe import Markup

from risktheory.course.analysis.charts import figures
from risktheory.course.analysis.sections import sections
from risktheory.course.analysis.study import Study
from risktheory.course.assets import page_script, render, styles
from risktheory.data.messages import printable
from risktheory.laws import AccuracyWarning


def as_page(study: Study, name: str) -> str:
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", AccuracyWarning)  # a curve needs no third digit
        drawn = {
            topic: [each._static_html() for each in shown]
            for topic, shown in figures(study).items()
        }
    return render(
        "analysis.html",
        name=printable(name),
        sections=sections(study),
        figures=drawn,
        styles=Markup(styles()),
        script=Markup(page_script("site.js")),
    )
