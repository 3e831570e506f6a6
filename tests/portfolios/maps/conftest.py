import pytest

from tests.support.places import BUILDINGS


@pytest.fixture
def home(portfolio):
    return f"/portfolios/{portfolio['id']}"


@pytest.fixture
def names(owner, home):
    """The name of each of the BUILDINGS, by its id."""
    return {
        owner.create(f"{home}/buildings", given | {"name": name})["id"]: name
        for name, given in BUILDINGS.items()
    }
