import sys
from contextlib import closing

import pytest

collect_ignore_glob = [] if sys.platform == "linux" else ["test_*.py"]
"""Other systems do not enforce a cap on memory."""


@pytest.fixture(scope="session")
def capped_process(tmp_path_factory):
    from tests.limits.capped import CappedProcess

    with closing(CappedProcess(lambda: tmp_path_factory.mktemp("limits"))) as process:
        yield process
