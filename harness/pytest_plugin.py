"""pytest loads this in every project, so it imports no more until a test uses `trispec.gate`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from trispec.pytest_checks import Check

_SESSION = pytest.StashKey[Any]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("trispec")
    group.addoption(
        "--trispec-alpha", type=float, default=1e-6, help="the whole run's false-alarm budget"
    )
    group.addoption("--trispec-seed", type=int, default=0, help="one seed gives one set of results")


# Before -k and -m deselect any. Each xdist worker collects every test, so all find one share.
@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    given = (getattr(item, "callspec", None) for item in items)
    if planned := [
        each.params["trispec_check"] for each in given if each and "trispec_check" in each.params
    ]:
        from trispec.pytest_checks import Session

        config.stash[_SESSION] = session = Session(
            planned, config.option.trispec_alpha, config.option.trispec_seed
        )
        config.add_cleanup(session.close)


@pytest.fixture
def trispec_check(request: pytest.FixtureRequest) -> Iterator["Check"]:
    """One check of a test decorated with `trispec.gate`. Call it."""
    check: Check = request.config.stash[_SESSION].check(request.param, request.node.user_properties)
    yield check
    if not check.was_called:
        pytest.fail("The test never called trispec_check(), so it checked nothing.", pytrace=False)


def pytest_sessionfinish(session: pytest.Session) -> None:
    """A gate whose main checks were all vacuous has shown nothing, though no test failed."""
    reporter: Any = session.config.pluginmanager.get_plugin("terminalreporter")
    if (
        reporter is None
        or hasattr(session.config, "workerinput")
        or session.exitstatus != pytest.ExitCode.OK
    ):
        return
    shown: dict[str, bool] = {}
    for reports in reporter.stats.values():
        for name, value in (
            pair for each in reports for pair in getattr(each, "user_properties", ())
        ):
            if name in ("trispec_showed", "trispec_idle"):
                shown[value] = shown.get(value, False) or name == "trispec_showed"
    for subject in (subject for subject, showed in shown.items() if not showed):
        reporter.write_line(
            f"\ntrispec: {subject} passed no check of its main claim in which it sampled.", red=True
        )
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
