import platform
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "integration"))


@pytest.fixture(autouse=True, scope="session")
def same_architecture():
    if platform.machine() != "x86_64":
        pytest.skip("the guests are x86-64, and run this machine's programs")
