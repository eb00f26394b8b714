"""pytest loads this in every project, so it imports no more until a test uses `trispec.gate`."""

from collections.abc import Generator, Iterator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from trispec.pytest_checks import FamilyTest, GateResults

_SESSION, _TEST = pytest.StashKey[Any](), pytest.StashKey[Any]()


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
def trispec_check(request: pytest.FixtureRequest) -> Iterator["FamilyTest"]:
    """One check of a test decorated with `trispec.gate`. Call it."""
    from trispec.pytest_checks import FamilyTest

    test = FamilyTest(request.config.stash[_SESSION], request.param, request.node)
    request.node.stash[_TEST] = test
    yield test
    if not test.was_called:
        pytest.fail("The test never called trispec_check(), so it checked nothing.", pytrace=False)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, pytest.TestReport]:
    report: pytest.TestReport = yield
    if report.when == "call" and (test := item.stash.get(_TEST, None)) and test.results:
        vars(report)["trispec_results"] = test.packed()
    return report


def pytest_configure(config: pytest.Config) -> None:
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(_Summary())


class _Summary:
    """What each gate's tests add up to. Under xdist only the main process sees them all."""

    def __init__(self) -> None:
        self._packed: dict[str, list[str]] = {}  # by the decorated test's id

    def _tallies(self) -> Iterator[tuple[str, "GateResults"]]:
        for test, packed in self._packed.items():
            from trispec.pytest_checks import GateResults

            yield test, GateResults.of(packed)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if packed := getattr(report, "trispec_results", None):
            self._packed.setdefault(report.nodeid.partition("[")[0], []).append(packed)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, object, object]:
        """A gate that showed nothing gets one more test, which fails and says so."""
        ended = yield
        for test, tally in self._tallies():
            if reasons := tally.shortfalls():
                session.testscollected += 1
                nodeid, (path, _, name) = f"{test}[verdict]", test.partition("::")
                place = (path, None, f"{name}[verdict]")
                for report in (
                    pytest.TestReport(nodeid, place, {}, "failed", reasons[0], "call"),
                    pytest.TestReport(nodeid, place, {}, "passed", None, "teardown"),
                ):
                    session.config.hook.pytest_runtest_logreport(report=report)
        return ended

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        for test, tally in self._tallies():
            terminalreporter.section(f"trispec: {test}")
            for line in tally.lines():
                terminalreporter.line(line)
