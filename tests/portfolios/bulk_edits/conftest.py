import pytest

from app.portfolios.store import listing
from benchmarks.inventory import fill
from tests.support.jobs import finished
from tests.support.people import OFFICE

STREET = [
    {"name": "Guessed", "use": "office", "floor_area": 1000, "alpha_eff": 0.3},
    OFFICE | {"name": "Entered", "seismic_zone": "Z1a", "extra": {"Lot": "7", "Roof": "flat"}},
    {"name": "Bare", "importance_class": "I", "remaining_life_years": 30, "occupancy": 4},
]


class Street:
    """Three buildings in a portfolio, which an edit takes in two batches."""

    def __init__(self, owner):
        self.owner, self.home = owner, f"/portfolios/{fill(owner.caller, STREET)}"
        self.ids = {name: building["id"] for name, building in self.buildings().items()}

    def buildings(self):
        """By name, without what says when they were saved."""
        items = self.owner.api.get(f"{self.home}/buildings").json()["items"]
        return {each["name"]: each | {"version": 0, "updated_at": 0} for each in items}

    def column(self, field):
        return [building[field] for building in self.buildings().values()]

    def history(self):
        return self.owner.api.get(f"{self.home}/changes").json()

    def post(self, values, buildings=None, route="bulk-edits", **more):
        body = {"buildings": buildings or {}, "set": values} | more
        return self.owner.api.post(f"{self.home}/{route}", json=body)

    def edit(self, *given, **more):
        return finished(self.owner, self.post(*given, **more))

    def preview(self, *given, **more):
        return self.edit(*given, route="bulk-edit-previews", **more)["result"]

    def undo(self):
        undoing = self.owner.api.post(f"/changes/{self.history()[0]['id']}/undo")
        return finished(self.owner, undoing)


@pytest.fixture
def street(owner, monkeypatch):
    monkeypatch.setattr(listing, "BATCH", 2)
    return Street(owner)
