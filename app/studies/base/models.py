"""The table of studies."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.base_models import NEVER_REUSE_IDS, Restorable
from app.portfolios.store.models import StudyEvidence


class Study(Restorable):
    """Attached to a building or to a site."""

    __tablename__ = "studies"
    __table_args__ = NEVER_REUSE_IDS

    portfolio_id: Mapped[int | None] = mapped_column(
        ForeignKey("portfolios.id", ondelete="CASCADE"), index=True
    )
    building_id: Mapped[int | None] = mapped_column(index=True)
    """This is no foreign key, so that a building whose deletion is undone gets its studies back."""
    site_id: Mapped[int | None] = mapped_column(
        ForeignKey("sites.id", ondelete="CASCADE"), index=True
    )
    method: Mapped[str]
    name: Mapped[str]
    in_report: Mapped[bool]
    inputs: Mapped[dict[str, Any]]
    result: Mapped[dict[str, Any] | None]
    """None while its job has not finished. It always belongs to these inputs."""
    sources: Mapped[list[dict[str, Any]]]
    """The stored things that the result was calculated from, each with its version."""
    fact_origins: Mapped[dict[str, Any]] = mapped_column(default=dict, server_default=text("'{}'"))
    """The `Origin` of each input that is a fact of its building, by the input's key."""
    rules_version: Mapped[int] = mapped_column(default=1, server_default=text("1"))
    """The latest version of its method's rules that the result has been held against."""
    correction: Mapped[dict[str, Any] | None]
    """Set where those rules give another result. `alpha` is the factor they give, if any."""
    former: Mapped[dict[str, Any] | None]
    """While `result` is None: the last result, together with the inputs that gave it."""
    job_id: Mapped[int | None]
    version: Mapped[int]
    updated_at: Mapped[datetime]
    updated_by: Mapped[str]

    evidence: Mapped[StudyEvidence | None] = relationship(
        primaryjoin="foreign(StudyEvidence.study_id) == Study.id",
        cascade="all, delete-orphan",
        lazy="selectin",
    )
    """What the building knows of this study. A site's study has none."""

    @property
    def describes(self) -> str | None:
        return self.evidence.describes if self.evidence else None

    @property
    def stated_variant(self) -> str | None:
        """The variant that it describes, unless only an adoption implied that."""
        return self.describes if self.evidence and self.evidence.is_stated else None

    @property
    def set_aside(self) -> str | None:
        return self.evidence.set_aside if self.evidence else None

    @property
    def result_differs(self) -> bool:
        return self.correction is not None
