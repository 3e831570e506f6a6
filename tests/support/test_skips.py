"""With COMMENSURA_TEST_REQUIRE_ALL set, every way of skipping a test fails the run."""

import os
import subprocess
import sys

import pytest

from tests.support.server import PROJECT

FILES = {
    "pytest.ini": "",
    "test_module.py": "import pytest\npytest.importorskip('no_such_module')",
    "test_functions.py": """
import pytest
from tests.support.shared_data import shared_file

@pytest.fixture(scope="session")
def service():
    pytest.skip("No service")

def test_fixture(service): ...

@pytest.mark.skipif(True, reason="Marked")
def test_marker(): ...

@pytest.mark.parametrize("case", [])
def test_no_cases(case): ...

def test_data():
    shared_file("no-such-file")

def test_that_runs(): ...
""",
}


@pytest.mark.parametrize(
    ("required", "status", "summary"),
    [("", 0, "1 passed, 5 skipped"), ("1", 1, "1 failed, 1 passed, 4 errors")],
)
def test_a_skip_fails_only_where_all_is_required(tmp_path, required, status, summary):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    plugins = "-p", "tests.support.tuning", "-p", "tests.conftest"
    options = "-q", "-rs", *plugins, "--continue-on-collection-errors"
    env = {"COMMENSURA_TEST_REQUIRE_ALL": required, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options],
        cwd=tmp_path,
        env=os.environ | env | {"PYTHONPATH": str(PROJECT)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, summary in done.stdout) == (status, True), done.stdout + done.stderr
    assert "no-such-file is not in ../shared/data" in done.stdout
