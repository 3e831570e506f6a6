import pytest

from app.portfolios.issued import issuing


@pytest.fixture
def quickly(monkeypatch):
    """Saves the time of typesetting, for tests that do not look into the file."""
    monkeypatch.setattr(issuing, "render", lambda document, archival: repr(document).encode())
