"""What the user sees of a record before it is saved."""

from app.core.language import figures
from app.core.language.catalog import _
from app.domain.ground_motions.measures import times
from app.domain.hazard.intensity import GRAVITY
from app.domain.response.motion import Motion
from app.library.ground_motions.charts import ground_chart
from app.library.ground_motions.schemas import RecordPreview
from app.library.sites.measures import unit_read
from app.rendering.preview import Preview


def history_of(motion: Motion) -> str:
    return ground_chart(times(motion), motion.accelerations / GRAVITY, height=230)


def preview_of(read: RecordPreview, motion: Motion) -> Preview:
    facts = {
        _("Number of values"): figures.number(read.samples),
        _("Time step"): f"{figures.significant(read.dt, 6)}\N{NO-BREAK SPACE}s",
        _("Duration"): f"{figures.significant(read.duration, 4)}\N{NO-BREAK SPACE}s",
        _("Unit"): unit_read(read.unit),
        _("PGA"): f"{figures.significant(read.pga, 4)}\N{NO-BREAK SPACE}g",
    }
    return Preview(chart=history_of(motion), facts=facts, notes=read.notes)
