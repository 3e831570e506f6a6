import pytest

from tests.support.people import OFFICE


@pytest.fixture
def add(owner, portfolio):
    """Adds a building, and gives its path."""

    def add(**values):
        made = owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE | values)
        return f"/buildings/{made['id']}"

    return add
