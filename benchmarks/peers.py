"""Peers that must never be dependencies, each in a Python environment of its own.

An environment is made on first use in the user's cache folder, or under COMMENSURA_PEERS, and
made again when its list of packages changes.
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from platformdirs import user_cache_path

ONE_CORE = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")}


@dataclass(frozen=True, kw_only=True)
class Peer:
    name: str
    packages: tuple[str, ...]
    bare_packages: tuple[str, ...] = ()
    """Installed without what they depend on."""
    variables: Mapping[str, str] = field(default_factory=dict)

    def python(self) -> Path:
        home = Path(os.environ.get("COMMENSURA_PEERS") or user_cache_path("commensura") / "peers")
        folder = home / self.name
        python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        receipt, wanted = folder / "installed.json", json.dumps([self.packages, self.bare_packages])
        if python.exists() and receipt.exists() and receipt.read_text("utf-8") == wanted:
            return python
        print(f"Installing {self.name} in {folder}.", file=sys.stderr)
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
        for options, packages in ((), self.packages), (("--no-deps",), self.bare_packages):
            if packages:
                command = [str(python), "-m", "pip", "install", "--quiet", *options, *packages]
                subprocess.run(command, check=True, stdout=sys.stderr)
        receipt.write_text(wanted, "utf-8")
        return python

    def run(self, script: Path, **arrays: Any) -> dict[str, Any]:
        """Run `script IN OUT` on one core. It reads `arrays` from one .npz file and writes another.

        The script sees only its own environment, not this project.
        """
        with tempfile.TemporaryDirectory() as folder:
            given, found = Path(folder, "in.npz"), Path(folder, "out.npz")
            np.savez(given, **arrays)
            subprocess.run(
                [self.python(), "-I", script, given, found],
                check=True,
                cwd=folder,
                env={**os.environ, **ONE_CORE, **self.variables},
                stdout=sys.stderr,
            )
            with np.load(found) as results:
                return dict(results)
