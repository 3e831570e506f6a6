"""The form fields for seismic zone, ground class and slope, shared by sites and studies."""

from app.assessments.fact_fields import FACT_FIELDS
from app.core.fields import Factor
from app.core.language.catalog import N_

CODE_FIELDS = (
    FACT_FIELDS["seismic_zone"],
    FACT_FIELDS["ground_class"],
    Factor("hazard_slope", N_("Slope k"), N_("Of the hazard curve in log-log. 2 is assumed.")),
)
