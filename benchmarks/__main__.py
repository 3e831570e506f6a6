"""`python -m benchmarks NAME [--json]` runs `benchmarks/NAME.py` and prints what it measured."""

import argparse
import json
from collections.abc import Iterator, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any


def names() -> list[str]:
    """The modules that have a `run()`. They are read, since some are slow to import."""
    modules = sorted(Path(__file__).parent.glob("[a-z]*.py"))
    return [module.stem for module in modules if "\ndef run(" in module.read_text("utf-8")]


def lines(result: Mapping[str, Any], indent: str = "") -> Iterator[str]:
    width = max(map(len, map(str, result)), default=0)
    for key, value in result.items():
        label = indent + str(key).replace("_", " ").ljust(width)
        if isinstance(value, Mapping):
            yield label.rstrip()
            yield from lines(value, indent + "  ")
        elif isinstance(value, float):
            yield f"{label}  {value:,.0f}" if abs(value) >= 1000 else f"{label}  {value:.3g}"
        else:
            yield f"{label}  {value}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("name", choices=names())
    parser.add_argument("--json", action="store_true", help="end with the result as one line")
    arguments = parser.parse_args()
    measured = import_module(f"benchmarks.{arguments.name}").run()
    result = {"ratio": measured["ratio"], **measured}
    print(*lines(result), sep="\n")
    if arguments.json:
        print(json.dumps(result))


if __name__ == "__main__":
    main()
