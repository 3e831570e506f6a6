"""The response that a plan's page and the API share."""

from fastapi import Response

from app.accounts.access import Caller
from app.formats.table_writing import Extension
from app.plans import records, service, wording
from app.plans.export import export
from app.web.downloads import spreadsheet


def plan_file(caller: Caller, plan_id: int, extension: Extension) -> Response:
    with caller.reading() as access:
        plan, portfolio = service.get(access, plan_id)
        name = f"{portfolio.name} {wording.title(records.summary(plan, portfolio))}"
        content = export(plan, portfolio, extension)
    return spreadsheet(content, name=name, extension=extension)
