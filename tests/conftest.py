from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from trispec.oracles.trials import clock

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_waiting_on_the_clock(monkeypatch):
    monkeypatch.setattr(clock, "time", SimpleNamespace(sleep=lambda _: None))
