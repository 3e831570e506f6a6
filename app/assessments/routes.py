"""All API routes and pages of the quick check."""

from app.assessments import api as assessments_api
from app.assessments import owner_start, quick_check
from app.platform.web.routing import combined

router = combined(assessments_api.router, quick_check.router, owner_start.router)
