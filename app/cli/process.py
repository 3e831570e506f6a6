"""Settings of the Python process that make a command start, calculate and end sooner."""

import atexit
import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager


def tune() -> None:
    """Call this before NumPy is imported."""
    # Our matrices are small. OpenBLAS's threads would spend more time waiting than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(10_000)  # at the default, collecting takes a fifth of the start
    atexit.register(gc.freeze)  # else Python takes every module apart before it ends


@contextmanager
def loading() -> Iterator[None]:
    """What the block imports stays for good, so the garbage collector need not search it."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
