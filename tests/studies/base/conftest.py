import pytest

from app.core.base_models import now
from app.library.models import Site
from app.studies.base.method import METHODS
from tests.studies.base.beams import Lengths
from tests.studies.base.sums import Hundredths, LongSum, Sum


@pytest.fixture(autouse=True)
def slow(monkeypatch):
    """Offers all of the tests' methods, and is the long one."""
    long = LongSum()
    for method in (Sum(), Hundredths(), Lengths(), long):
        monkeypatch.setitem(METHODS, method.key, method)
    yield long
    long.gate.set()


@pytest.fixture
def home(building):
    return f"/buildings/{building['id']}"


@pytest.fixture
def study(owner, home):
    return owner.create(f"{home}/studies/sum", {"name": "Adding up"})


@pytest.fixture
def entry(owner):
    """The id of an entry in the library, which the sum counts as ten."""
    site = Site(organisation_id=owner.organisation_id, name="Sion", data={"value": 10})
    site.version, site.updated_at = 1, now()
    with owner.caller.writing() as access:
        access.session.add(site)
    return site.id
