"""No system is asked for a version that has no wheel there. `make wheels` asks the index itself."""

import tomllib

import pytest
from packaging.requirements import Requirement

from tests.support.server import PROJECT


def required(name, platform, machine, python):
    """What the project and its constraints ask of a package on one system."""
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = (PROJECT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    lines = [line for line in (*project["dependencies"], *pins) if line.startswith(name)]
    system = {"sys_platform": platform, "platform_machine": machine, "python_version": python}
    found = map(Requirement, lines)
    return [r for r in found if r.name == name and (not r.marker or r.marker.evaluate(system))]


@pytest.mark.parametrize(
    ("name", "system", "other"),
    [
        ("numba", ("darwin", "x86_64", "3.12"), "0.62.1"),
        ("scipy", ("linux", "x86_64", "3.15"), "1.18.0"),
    ],
)
def test_another_version_is_allowed_where_the_tested_one_has_no_wheel(name, system, other):
    def is_allowed(*system):
        return all(other in each.specifier for each in required(name, *system))

    assert is_allowed(*system)
    assert not is_allowed("linux", "x86_64", "3.11")


def test_windows_on_arm_is_not_asked_for_psycopgs_binary():
    def extras(machine):
        return {extra for r in required("psycopg", "win32", machine, "3.12") for extra in r.extras}

    assert (extras("AMD64"), extras("ARM64")) == ({"binary"}, set())
