"""The fields that several of the account pages have."""

from app.core.fields import Choice, Field, Secret
from app.core.language.catalog import N_

EMAIL = Field("email", N_("Email address"))
NEW_PASSWORD = Secret("password", N_("New password"), N_("At least 12 characters."))
ROLE = Choice(
    "role",
    N_("Role"),
    N_(
        "Guests see only the buildings or portfolios that you give them. Viewers read everything. "
        "Editors also change portfolios. Owners also manage the members."
    ),
    options={
        "guest": N_("Guest"),
        "viewer": N_("Viewer"),
        "editor": N_("Editor"),
        "owner": N_("Owner"),
    },
)
