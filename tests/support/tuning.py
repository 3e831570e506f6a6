"""Tunes pytest's process like a command's. As a plugin, it comes before any `conftest.py`."""

import gc

import pytest

from app.cli import process

process.tune()
gc.disable()  # until all is loaded


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    with process.loading():
        return (yield)
