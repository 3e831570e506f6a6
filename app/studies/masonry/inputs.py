"""The inputs of a masonry study, and the checks that need no calculation."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Literal, Self

from pydantic import Field, model_validator

from app.core.errors import Place
from app.core.input_checks import refuse
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.domain.masonry.blocks import Check
from app.domain.masonry.building import Floors, Point
from app.domain.masonry.in_plane import DriftDivisors
from app.domain.masonry.materials import Concrete, Masonry
from app.domain.masonry.polygons import is_an_outline
from app.studies.inputs.spectrum import SpectrumChoice
from app.studies.masonry import sizes
from app.studies.masonry.examples import has_invented_plan
from app.studies.masonry.materials import BUILT_IN, NamedConcrete, NamedMasonry
from app.studies.masonry.measures import MasonryMeasure
from app.studies.masonry.picture import PlanPicture
from app.studies.masonry.sizes import ConfidenceFactor, Coordinates, DriftDivisor
from app.studies.masonry.walls import MasonryStorey, MasonryWall

SpanName = Literal["strong_spandrels", "slabs", "cantilever"]


class MasonryInput(SpectrumChoice):
    """A building's storeys and walls, in m, kN, t and MPa."""

    storeys: list[MasonryStorey] = Field(
        min_length=1, max_length=sizes.MAX_STOREYS, description="Lowest first."
    )
    walls: list[MasonryWall] = Field(min_length=1, max_length=sizes.MAX_WALLS)
    floors: Floors = Field(
        default="concrete", description="Only `timber` is flexible. Only `concrete` holds façades."
    )
    outline: list[Coordinates] = Field(
        default=[],
        max_length=sizes.MAX_CORNERS,
        description="The floors' corners, in order. Without them: the convex hull of the walls.",
    )
    shear_span: SpanName | None = Field(
        default=None,
        description="H0/H is 0.5, 1 or a cantilever's. Null: `slabs` under concrete floors, and "
        "`cantilever` under timber.",
    )
    shear_span_ratio: float | None = Field(
        default=None, ge=0.5, le=10, description="H0/H, in place of `shear_span`."
    )
    confidence_factor: ConfidenceFactor = 1.35
    out_of_plane_check: Check = "lesser"
    hollow_drift_divisor: DriftDivisor = DriftDivisors.hollow
    drift_divisor: DriftDivisor = Field(default=DriftDivisors.other, description="Of other units.")
    masonries: list[NamedMasonry] = Field(default=[], max_length=sizes.MAX_WALLS)
    concretes: list[NamedConcrete] = Field(default=[], max_length=sizes.MAX_CONCRETES)
    measures: list[MasonryMeasure] = Field(default=[], max_length=sizes.MAX_MEASURES)
    picture: PlanPicture | None = Field(default=None, description="It changes no result.")

    @property
    def materials(self) -> dict[str, Masonry | Concrete]:
        masonries = {each.name: each.masonry() for each in self.masonries}
        return BUILT_IN | masonries | {each.name: each.concrete() for each in self.concretes}

    @property
    def span(self) -> SpanName | float:
        """The assumption that counts."""
        by_floors: SpanName = "slabs" if self.floors == "concrete" else "cantilever"
        return self.shear_span_ratio or self.shear_span or by_floors

    @property
    def applied(self) -> list[MasonryMeasure]:
        return [measure for measure in self.measures if measure.applied]

    @property
    def is_example(self) -> bool:
        return has_invented_plan([vars(wall) for wall in self.walls])

    @property
    def bare(self) -> dict[str, object]:
        """All that the result depends on, but for the measures."""
        return self.model_dump(exclude={"measures", "picture"})

    def builds_on(self, other: Self) -> bool:
        """Whether it is the `other` with further measures, each as the other still describes it."""
        own = {measure.name: measure.effect for measure in self.applied}
        return self.bare == other.bare and all(
            own[measure.name] == measure.effect if measure.name in own else not measure.applied
            for measure in other.measures
        )

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        _check_unique(("walls", self.walls))
        _check_unique(("measures", self.measures))
        _check_unique(("masonries", self.masonries), ("concretes", self.concretes), taken=BUILT_IN)
        self._name_own_materials()
        materials = self.materials
        for at, wall in enumerate(self.walls):
            self._check_wall(wall, materials, "walls", at)
        for at, measure in enumerate(self.measures):
            self._check_measure(measure, materials, "measures", at)
        self._check_extent()
        if self.outline and not is_an_outline(self.outline):
            message = _("Give at least three corners, in their order around the floor.")
            raise refuse("outline", message, "outline")
        if self.shear_span and self.shear_span_ratio:
            message = _("Choose a shear span or enter its ratio, not both.")
            raise refuse("conflict", message, "shear_span_ratio")
        return self

    def _name_own_materials(self) -> None:
        """So the table of walls can show every study. Equal values get one name."""
        taken = {m.name for m in self.masonries} | {c.name for c in self.concretes}
        free = (name for number in count(1) if (name := f"M{number}") not in taken)
        names: dict[tuple[object, ...], str] = {}
        for wall in self.walls:
            if not isinstance(wall.material, str):
                values = vars(wall.material)
                if (key := tuple(values.values())) not in names:
                    names[key] = next(free)
                    self.masonries = [*self.masonries, NamedMasonry(name=names[key], **values)]
                wall.material = names[key]
        if len(self.masonries) > sizes.MAX_WALLS:
            message = _("Give at most %(max_length)s entries.", max_length=sizes.MAX_WALLS)
            raise refuse("too_long", message, "masonries")

    def _check_wall(
        self, wall: MasonryWall, materials: dict[str, Masonry | Concrete], *at: str | int
    ) -> None:
        if (material := materials.get(str(wall.material))) is None:
            message = _(
                "There is no material “%(name)s”. Choose a built-in one, or add your own.",
                name=shortened(str(wall.material)),
            )
            raise refuse("unknown_material", message, *at, "material")
        self._check_storey(wall.first_storey, *at, "first_storey")
        self._check_storey(wall.last_storey, *at, "last_storey")
        if not (storeys := wall.storeys(len(self.storeys))):
            raise refuse(
                "order", _("The wall cannot end below its first storey."), *at, "last_storey"
            )
        if wall.axial_forces and len(wall.axial_forces) != len(storeys):
            message = _(
                "Give a force for each storey of this wall, from the lowest up: %(count)s in all.",
                count=len(storeys),
            )
            raise refuse("count", message, *at, "axial_forces")
        if wall.gable_held and not wall.gable:
            message = _("The wall “%(name)s” has no gable.", name=wall.name)
            raise refuse("no_gable", message, *at, "gable")
        if wall.gable and isinstance(material, Concrete):
            message = _("The method covers a gable only on a masonry wall.")
            raise refuse("not_masonry", message, *at, "gable")

    def _check_measure(
        self, measure: MasonryMeasure, materials: dict[str, Masonry | Concrete], *at: str | int
    ) -> None:
        walls = {wall.name: wall for wall in self.walls}
        for name in measure.walls:
            if name not in walls:
                message = _("There is no wall “%(name)s”.", name=shortened(name))
                raise refuse("unknown_wall", message, *at, "walls")
            if measure.kind == "anchor_gable" and not walls[name].gable:
                message = _("The wall “%(name)s” has no gable.", name=name)
                raise refuse("no_gable", message, *at, "walls")
            if walls[name].first_storey > (measure.last_storey or len(self.storeys)):
                message = _("The wall “%(name)s” begins above this storey.", name=name)
                raise refuse("order", message, *at, "last_storey")
        if measure.kind == "anchor_gable" and not any(wall.gable for wall in self.walls):
            raise refuse("no_gable", _("No wall has a gable."), *at, "walls")
        self._check_storey(measure.last_storey, *at, "last_storey")
        if measure.concrete and not isinstance(materials.get(measure.concrete), Concrete):
            message = _("There is no concrete “%(name)s”.", name=shortened(measure.concrete))
            raise refuse("unknown_material", message, *at, "concrete")
        if measure.kind == "stiffen_floors" and self.floors != "timber":
            raise refuse("not_flexible", _("The floors are rigid already."), *at, "kind")

    def _check_storey(self, number: int | None, *at: str | int) -> None:
        if number and number > len(self.storeys):
            message = _("The building has no storey %(number)s.", number=number)
            raise refuse("no_such_storey", message, *at)

    def _check_extent(self) -> None:
        """All that is not a wall must lie near the walls, or it is in other coordinates."""
        xs, ys = zip(*(end for wall in self.walls for end in (wall.start, wall.end)), strict=True)
        left, right, bottom, top = min(xs), max(xs), min(ys), max(ys)
        if (extent := max(right - left, top - bottom)) > sizes.MAX_EXTENT:
            message = _(
                "The walls spread over %(extent)s m: the limit is %(most)s m. Enter metres, not "
                "millimetres or centimetres.",
                extent=figures.number(extent),
                most=sizes.MAX_EXTENT,
            )
            raise refuse("not_in_metres", message, "walls")
        for (x, y), margin, place in self._other_points():
            if max(left - x, x - right, bottom - y, y - top) > margin:
                message = _("This point lies more than %(most)s m outside the walls.", most=margin)
                raise refuse("outside", message, *place)

    def _other_points(self) -> Iterator[tuple[Point, int, Place]]:
        yield from ((corner, 10, ("outline", at)) for at, corner in enumerate(self.outline))
        for at, storey in enumerate(self.storeys):
            if storey.centre:
                yield storey.centre, 2, ("storeys", at, "centre")
        for at, measure in enumerate(self.measures):
            if measure.start and measure.end:
                yield measure.start, 10, ("measures", at, "start")
                yield measure.end, 10, ("measures", at, "end")


_Named = Sequence[MasonryWall | MasonryMeasure | NamedMasonry | NamedConcrete]


def _check_unique(
    *lists: tuple[str, _Named], taken: dict[str, Masonry | Concrete] | None = None
) -> None:
    seen = set(taken or ())
    for part, entries in lists:
        for at, entry in enumerate(entries):
            if entry.name in seen:
                message = _("The name “%(name)s” is already in use.", name=entry.name)
                raise refuse("duplicate", message, part, at, "name")
            seen.add(entry.name)
