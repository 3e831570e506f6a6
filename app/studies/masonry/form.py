"""The study's form: tables of walls, storeys, measures and materials, and a few choices."""

from typing import Any

from app.core.fields import Choice, Field, Flag, Money, Number, Percentage, Whole
from app.core.language.catalog import N_
from app.core.sections import Section
from app.domain.masonry.materials import MASONRIES
from app.studies.base.grid.fields import RowGrid
from app.studies.inputs.spectrum import SPECTRUM_SECTIONS
from app.studies.masonry import sizes, wording
from app.studies.masonry.cells import (
    ForcesCell,
    MaterialCell,
    NamesCell,
    PictureInput,
    decimal,
    with_points,
)

_NAME = Field("name", N_("Name"))
_ENDS = tuple(decimal(name, name, "m") for name in ("x1", "y1", "x2", "y2"))
_THICKNESS = decimal("thickness", N_("Thickness"), "m")
_LAST_STOREY = Whole("last_storey", N_("Up to storey"))
_LINE: dict[str, Any] = with_points(start=("x1", "y1"), end=("x2", "y2"))
_CENTRE: dict[str, Any] = with_points(centre=("x", "y"))
_TERMS = {
    "name": "ID|Wall|Wand|Mur|Parete|Bezeichnung",
    "x1": "xa|x start|start x|x Anfang",
    "y1": "ya|y start|start y|y Anfang",
    "x2": "xe|x end|end x|x Ende",
    "y2": "ye|y end|end y|y Ende",
    "thickness": "t|tw|Wanddicke|Wandstärke|Stärke",
    "material": "Masonry|Mauerwerk|Maçonnerie|Muratura|Baustoff",
}

WALLS = RowGrid(
    "walls",
    N_("Walls"),
    N_(
        "A row for each pier between openings, from x1, y1 to x2, y2 on its axis. Storeys count "
        "from 1 at the ground; without them, a wall runs through all. Timber floors hold no façade "
        "unless you say so."
    ),
    columns=[
        _NAME,
        *_ENDS,
        _THICKNESS,
        MaterialCell("material", N_("Material")),
        Whole("first_storey", N_("From storey")),
        _LAST_STOREY,
        Flag("held", N_("Held by the floors")),
        decimal("gable", N_("Gable's height"), "m"),
        Flag("gable_held", N_("Gable anchored")),
        ForcesCell(
            "axial_forces", N_("N by storey [kN]"), N_("From the lowest up, as in 300; 200; 90.")
        ),
    ],
    max_rows=sizes.MAX_WALLS,
    terms=_TERMS,
    required=("name", "x1", "y1", "x2", "y2", "thickness", "material"),
    folded_columns=("first_storey", "last_storey", "held", "gable", "gable_held", "axial_forces"),
    **_LINE,
)
STOREYS = RowGrid(
    "storeys",
    N_("Storeys"),
    N_(
        "From the lowest up, each with the floor above it. Its load is the permanent and "
        "quasi-permanent one, with spandrels, partitions and, at the top, the roof. A mass "
        "overrules the plan's, and stands in for a missing load."
    ),
    columns=[
        decimal("height", N_("Height"), "m"),
        decimal("load", N_("Floor load"), "kN/m²"),
        Choice(
            "span",
            N_("Floor spans"),
            options={"both": N_("Both ways"), "x": N_("Along x"), "y": N_("Along y")},
        ),
        Number("mass", N_("Mass"), suffix="t"),
        decimal("x", N_("Centre of mass x"), "m"),
        decimal("y", N_("Centre of mass y"), "m"),
    ],
    max_rows=sizes.MAX_STOREYS,
    required=("height",),
    folded_columns=("mass", "x", "y"),
    **_CENTRE,
)
MEASURES = RowGrid(
    "measures",
    N_("Measures"),
    N_(
        "Candidates, each at your own cost. Measures of one group exclude each other, and so do "
        "two that strengthen the same wall. Anchors without walls are for all."
    ),
    columns=[
        _NAME,
        Choice("kind", N_("Kind of measure"), options=wording.KIND_LABELS),
        Money("cost", N_("Cost")),
        NamesCell("walls", N_("On the walls")),
        *_ENDS,
        _THICKNESS,
        _LAST_STOREY,
        Field("group", N_("Group")),
        decimal("factor", N_("Own factor")),
        Number("strength", N_("Strength with strips"), suffix="kN"),
        Percentage("drift", N_("Design drift with strips")),
        Number("force", N_("Post-tensioning force"), suffix="kN"),
        MaterialCell("concrete", N_("Concrete"), built_in=("new_concrete",)),
        Flag("applied", N_("Included in the result")),
    ],
    max_rows=sizes.MAX_MEASURES,
    required=("name", "kind", "cost"),
    folded_columns=(
        "last_storey",
        "group",
        "factor",
        "strength",
        "drift",
        "force",
        "concrete",
        "applied",
    ),
    **_LINE,
)
OUTLINE = RowGrid(
    "outline",
    N_("Corners of the floor"),
    N_("In their order. Without them, the floor spans all that the walls enclose, also recesses."),
    columns=[decimal("x", "x", "m"), decimal("y", "y", "m")],
    max_rows=sizes.MAX_CORNERS,
    required=("x", "y"),
    nest=lambda row: [row.get("x"), row.get("y")],
    flatten=lambda corner: dict(zip("xy", corner, strict=True)),
    column_of=lambda place: "xy"[place[:1] == (1,)],
)
OWN_MASONRIES = RowGrid(
    "masonries",
    N_("Your own masonries"),
    N_("Mean values. Start from a built-in masonry, and enter only what differs."),
    columns=[
        _NAME,
        Choice(
            "based_on", N_("Based on"), options={n: wording.MATERIAL_LABELS[n] for n in MASONRIES}
        ),
        Choice("units", N_("Kind of units"), options=wording.UNITS_LABELS),
        *(decimal(name, name.replace("tau", "τ"), "MPa") for name in ("fc", "tau0", "fv0", "fb")),
        decimal("phi", "φ"),
        *(Number(name, name.upper(), suffix="MPa") for name in "eg"),
        decimal("unit_weight", N_("Unit weight"), "kN/m³"),
        decimal("jacketed", N_("Factor if jacketed")),
        decimal("grouted", N_("Factor if grouted")),
    ],
    max_rows=sizes.MAX_WALLS,
    required=("name",),
    folded_columns=("jacketed", "grouted"),
)
OWN_CONCRETES = RowGrid(
    "concretes",
    N_("Your own concrete walls"),
    N_("Mean strengths, and the bars as a percentage of the wall's section."),
    columns=[
        _NAME,
        *(Number(name, name, suffix="MPa") for name in ("fc", "fy")),
        Percentage("end_ratio", N_("Bars at each end")),
        Percentage("vertical_ratio", N_("Vertical bars between")),
        Percentage("horizontal_ratio", N_("Horizontal bars")),
        Number("bar_diameter", N_("Diameter of the end bars"), suffix="mm"),
        Flag("seismic_detailing", N_("Seismic detailing")),
        Flag("is_new", N_("Newly built")),
    ],
    max_rows=sizes.MAX_CONCRETES,
    required=(
        "name",
        "fc",
        "fy",
        "end_ratio",
        "vertical_ratio",
        "horizontal_ratio",
        "bar_diameter",
    ),
)
FLOORS = Choice("floors", N_("Kind of floors"), options=wording.FLOORS_LABELS)
CONFIDENCE = decimal(
    "confidence_factor",
    N_("Confidence factor"),
    hint=N_("1.35, 1.20 or 1.00, as the masonry is better known. It divides the strengths."),
)
DIVISORS = (
    decimal("hollow_drift_divisor", N_("Drift divisor, hollow units")),
    decimal("drift_divisor", N_("Drift divisor, other units")),
)
_SHEAR_SPAN = Choice(
    "shear_span",
    N_("Shear span of the walls"),
    N_("It is your assumption, and it matters. The result shows α for the others too."),
    options={"": N_("As the floors suggest"), **wording.SPAN_LABELS},
)
CHECK = Choice("out_of_plane_check", N_("Out of the plane"), options=wording.CHECK_LABELS)
_PICTURE = PictureInput("picture", N_("Picture of the plan"))

SECTIONS = (
    # The page places these six itself, up to the own materials.
    *(Section("", [field]) for field in (WALLS, STOREYS, MEASURES, _PICTURE)),
    Section(N_("Outline of the floors"), [OUTLINE], folded=True),
    Section(N_("Own materials"), [OWN_MASONRIES, OWN_CONCRETES], folded=True),
    Section(N_("Structure"), [FLOORS, _SHEAR_SPAN, CONFIDENCE]),
    *SPECTRUM_SECTIONS,
    Section(
        N_("Further assumptions"),
        [decimal("shear_span_ratio", N_("Another shear span H0/H")), CHECK, *DIVISORS],
        folded=True,
    ),
)
