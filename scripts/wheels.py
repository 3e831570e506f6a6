"""Print which systems have a wheel of every dependency, and fail if the manual says otherwise.

This asks the package index, so it is no test. `make wheels` runs it. It resolves with uv, since
pip evaluates markers only for the system that it runs on.
"""

import re
import subprocess
import sys
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

PROJECT = Path(__file__).parents[1]
MANUAL = Path("docs/operations/install.md")
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
SYSTEMS = {
    "Windows, x64": "x86_64-pc-windows-msvc",
    "Windows, ARM64": "aarch64-pc-windows-msvc",
    "macOS 13, Apple silicon": "aarch64-apple-darwin",
    "macOS 13, Intel": "x86_64-apple-darwin",
    "Linux with glibc 2.28, x64": "x86_64-manylinux_2_28",
    "Linux with glibc 2.28, ARM64": "aarch64-manylinux_2_28",
    "Alpine Linux, x64": "x86_64-unknown-linux-musl",
}


@cache
def index_options() -> list[str]:
    """Uv's options for the index that pip is configured with."""
    listing = [sys.executable, "-m", "pip", "config", "list"]
    settings = subprocess.run(listing, capture_output=True, text=True, check=True).stdout
    # A variable of the environment overrules the files.
    indexes = sorted(re.findall(r"^(:env:|global|install)\.index-url='(.*)'", settings, re.M))
    return ["--default-index", indexes[0][1]] if indexes else []


def without_wheels(platform: str, python: str) -> list[str]:
    """The dependencies that have no wheel. Uv names one at a time, which is then left out."""
    missing: list[str] = []
    with TemporaryDirectory() as folder:
        excluded = Path(folder, "excluded.txt")
        command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet"]
        command += ["--constraints", "constraints.txt", "--only-binary", ":all:"]
        command += ["--python-platform", platform, "--python-version", python]
        command += ["--excludes", str(excluded), "--no-python-downloads", "--system-certs"]
        while True:
            excluded.write_text("\n".join(missing), encoding="utf-8")
            done = subprocess.run(
                command + index_options(), cwd=PROJECT, capture_output=True, encoding="utf-8"
            )
            if done.returncode == 0:
                return sorted({*missing, *{"psycopg-binary"} - _names(done.stdout)})
            found = re.search(r"Wheels are required for `([\w-]+)`", done.stderr) or re.search(
                r"([\w-]+)(?:{.*?})?[=<>]\S+\s+has\s+no\s+wheels", done.stderr
            )
            if not found or found[1] in missing:
                sys.exit(f"{platform}, Python {python}: {done.stderr}")
            missing.append(found[1])


def _names(requirements: str) -> set[str]:
    return set(re.findall(r"^([\w-]+)==", requirements, re.M))


def main() -> None:
    rows = [["System", *(f"Python {python}" for python in PYTHONS)]]
    for name, platform in SYSTEMS.items():
        gaps = (without_wheels(platform, python) for python in PYTHONS)
        rows.append([name, *(f"no {', '.join(gap)}" if gap else "all" for gap in gaps)])
    lines = [f"| {' | '.join(row)} |" for row in rows]
    table = "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])
    print(table)
    if table not in (PROJECT / MANUAL).read_text(encoding="utf-8"):
        sys.exit(f"{MANUAL} has another table.")


if __name__ == "__main__":
    main()
