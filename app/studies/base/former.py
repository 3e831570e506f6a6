"""A long study's former inputs and result, which it keeps until a job brings a new result."""

from typing import Any

from app.portfolios.store.copying import values_of
from app.studies.base.models import Study

_KEPT_TOGETHER = ("inputs", "result", "sources", "fact_origins", "rules_version", "correction")


def pair_of(study: Study) -> dict[str, Any]:
    """The study's result with all that it was calculated from, as `Study.former` holds it."""
    return {name: getattr(study, name) for name in _KEPT_TOGETHER}


def as_it_was(study: Study) -> Study | None:
    """The study with its former inputs and result. This object is never stored."""
    return Study(**values_of(study, "former", "job_id") | study.former) if study.former else None


def bring_back(study: Study) -> None:
    for name, value in (study.former or {}).items():
        setattr(study, name, value)
    study.former, study.job_id = None, None
