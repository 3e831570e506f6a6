"""What a study's compliance factor means beside its building's own."""

from app.core.language import figures
from app.core.language.catalog import _
from app.rendering.document import Paragraph


def beside_the_building(alpha: float, *, alpha_min: float, alpha_eff: float | None) -> Paragraph:
    values = {"alpha": figures.factor(alpha), "minimum": figures.factor(alpha_min)}
    if alpha < alpha_min:
        standing = _("%(alpha)s lies below the building's minimum of %(minimum)s.", **values)
    else:
        standing = _("%(alpha)s meets the building's minimum of %(minimum)s.", **values)
    if alpha_eff is None:
        now = _("The building has no α_eff yet.")
    else:
        now = _("The building's α_eff is %(alpha)s.", alpha=figures.factor(alpha_eff))
    return Paragraph(f"{standing} {now}")
