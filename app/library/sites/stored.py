"""What `Site.data` holds. Curves are kept cleaned, as annual rates, and before amplification."""

import base64
import math
import zlib
from typing import Literal, Self

import numpy as np
from pydantic import BaseModel, Field

from app.core.language import figures
from app.core.language.catalog import _, ngettext
from app.domain.arrays import Floats
from app.domain.hazard.curves import Curves
from app.domain.hazard.errors import Note
from app.library.models import Site
from app.library.sites.measures import measure_label, period_of, scale_of
from app.library.sites.schemas import GroundConditions

_KINDS = ("mean", "fractile", "branches")


class PackedArray(BaseModel):
    """An array as compressed bytes. As JSON numbers, a logic tree would take a second to open."""

    shape: list[int]
    content: str

    @classmethod
    def of(cls, array: Floats) -> Self:
        content = zlib.compress(array.astype("<f8").tobytes(), 1)
        return cls(shape=list(array.shape), content=base64.b64encode(content).decode())

    def array(self) -> Floats:
        content = zlib.decompress(base64.b64decode(self.content))
        return np.frombuffer(content, "<f8").reshape(self.shape)


class StoredCurve(BaseModel):
    """The mean of a measure, one of its fractiles, or all of its branches."""

    measure: str
    statistic: Literal["mean", "fractile", "branches"]
    fractile: float | None = None
    levels: PackedArray
    rates: PackedArray
    weights: PackedArray | None = None
    source: str | None = None
    dropped: list[Note] = []
    notes: list[str] = []
    """Notes on how the curve's file was read, in the language of the user who added it."""
    units: list[str] = Field(default=[], exclude=True)
    """The units in which the files gave the levels. They serve the preview, and are not stored."""

    @property
    def key(self) -> str:
        """The curve's name in URLs, such as `pga-mean` or `sa0.3-0.84`."""
        measure = self.measure.lower().replace("(", "").replace(")", "")
        return f"{measure}-{self.fractile or self.statistic}"

    @property
    def order(self) -> tuple[float, int, float]:
        period = period_of(self.measure)
        place = math.inf if period is None else period
        return place, _KINDS.index(self.statistic), self.fractile or 0

    @property
    def count(self) -> int:
        return self.rates.shape[0]

    @property
    def size(self) -> int:
        return math.prod(self.rates.shape)

    @property
    def kind_label(self) -> str:
        if self.fractile:
            return _("%(share)s fractile", share=figures.percent(self.fractile))
        if self.statistic == "mean":
            return _("Mean")
        count = figures.number(self.count)
        return ngettext("%(count)s branch", "%(count)s branches", self.count, count=count)

    @property
    def label(self) -> str:
        return f"{measure_label(self.measure)}, {self.kind_label}"

    def curves(self) -> Curves:
        return Curves.of(self.levels.array(), self.rates.array(), scale_of(self.measure))


class SiteData(BaseModel):
    ground: GroundConditions = GroundConditions()
    curves: list[StoredCurve] = []

    @classmethod
    def of(cls, site: Site) -> Self:
        return cls.model_validate(site.data)

    @property
    def measures(self) -> list[str]:
        return list(dict.fromkeys(curve.measure for curve in self.curves))

    def in_measure(self, measure: str) -> list[StoredCurve]:
        return [curve for curve in self.curves if curve.measure == measure]
