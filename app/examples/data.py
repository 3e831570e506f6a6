import json
from functools import cache
from importlib.resources import files
from typing import Literal

from app.assessments.schemas import BuildingInput


@cache
def examples(name: Literal["paper", "municipality"]) -> tuple[BuildingInput, ...]:
    text = files(__package__).joinpath(f"{name}.json").read_text("utf-8")
    return tuple(map(BuildingInput.model_validate, json.loads(text)))


def quick_check_examples() -> tuple[BuildingInput, ...]:
    """The paper's four, and a school with several variants."""
    return (*examples("paper"), examples("municipality")[0])
