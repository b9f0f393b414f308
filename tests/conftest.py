import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("agg")
settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


def pytest_collection_modifyitems(config, items):
    if (config.rootpath / "paper" / "results" / "claims.csv").exists():
        return
    for item in items:
        names = ("test_shipped", "loops_and_profiles", "shipped_verdicts")
        if any(name in item.nodeid for name in names):
            item.add_marker(pytest.mark.skip("the film's results do not ship yet"))
