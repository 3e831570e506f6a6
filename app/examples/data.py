import json
from functools import cache
from importlib.resources import files
from typing import Any, Literal

from app.assessments.schemas import BuildingInput


def _read(name: str) -> Any:
    return json.loads(files(__package__).joinpath(f"{name}.json").read_text("utf-8"))


@cache
def examples(name: Literal["paper", "municipality"]) -> tuple[BuildingInput, ...]:
    return tuple(map(BuildingInput.model_validate, _read(name)))


@cache
def progress() -> dict[str | None, dict[str, Any]]:
    """The invented stages and dates of the municipality's buildings, by reference."""
    return dict(_read("progress"))


def quick_check_examples() -> tuple[BuildingInput, ...]:
    """The paper's four, and a school with several variants."""
    return (*examples("paper"), examples("municipality")[0])
