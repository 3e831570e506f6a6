"""What a building's report keeps of a study that it leaves out."""

from collections.abc import Iterator

from app.assessments.batch import factors_of
from app.assessments.service import Case
from app.core.language.catalog import _
from app.rendering.document import Block, Callout, Heading, Paragraph
from app.studies.base.method import Finding
from app.studies.base.models import Study
from app.studies.base.premises import only_unpublished


def what_stays(study: Study, finding: Finding, case: Case) -> Iterator[Block]:
    """Its warnings and unpublished numbers, if the building or a variant uses its factor."""
    factors = factors_of(case.building.model_dump())
    adopted = (case.evidence.adoption(state, alpha) for state, alpha in factors.items())
    if any(each and each.study_id == study.id for each in adopted):
        yield Heading(_("Study: %(name)s", name=study.name))
        yield Paragraph(_("This study is left out, but a factor in use was adopted from it."))
        if finding.cautions:
            yield Callout(lines=finding.cautions)
        yield from only_unpublished(finding.evidence)
