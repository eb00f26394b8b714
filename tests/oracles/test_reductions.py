"""Section 5's checks pass, and each fails on a planted fault."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from support import PRACTICAL_SETTINGS, results_of
from trispec.commands.checks.builtin import BUILT_IN
from trispec.oracles.claims.paper import reductions as reductions_checked
from trispec.oracles.claims.paper.protocol_runs import protocol_runs
from trispec.oracles.claims.paper.reductions import reduction_checks
from trispec.spec import communication, triangle_testing
from trispec.spec.lemmas import reductions
from trispec.spec.task import Algorithm, Task
from trispec.spec.triangle_testing import Gadget

PLAYERS = BUILT_IN.two_players


def verdict(subject, name):
    checks = [*reduction_checks(), *(each.check() for each in protocol_runs())]
    [check] = [each for each in checks if name in each.id]
    [result] = results_of(check, subject)
    return result.verdict


@pytest.mark.parametrize("check", list(reduction_checks()), ids=lambda check: check.id)
def test_the_reductions_hold(check):
    assert [result.verdict for result in results_of(check)] == ["pass"]


@pytest.mark.parametrize("name", ["hand-over", "same-message"])
def test_messages_that_keep_every_edge_show_nothing(monkeypatch, name):
    assert verdict(BUILT_IN, name) == "pass"
    only_exact = reductions_checked._cases(Algorithm.EXACT)
    monkeypatch.setattr(reductions_checked, "_resumable_cases", lambda: only_exact)
    assert verdict(BUILT_IN, name) == "vacuous"


def _unshuffled(edges, p, rng):
    is_alices = rng.random(len(edges)) < p
    return edges[is_alices], edges[~is_alices]


def _forgetful(task, n, m, chunks, coins):
    """Sends as many edges as she read, but on vertices of their own."""
    return PLAYERS.alice(task, n, m, (chunk + (1 << 40) for chunk in chunks), coins)


def _bob_answers(estimate):
    return {"bob": lambda *given: replace(PLAYERS.bob(*given), estimate=Fraction(estimate))}


FAULTS = {
    "gadgets": {
        "with_gadget": lambda edges, n, tau_2, kind: PLAYERS.with_gadget(edges, n - 1, tau_2, kind)
    },
    "same-message": {
        "with_gadget": lambda edges, n, tau_2, kind: PLAYERS.with_gadget(edges, n, tau_2, kind)[
            ::-1
        ]
    },
    "fit/partition": {"deal": _unshuffled},
    "hand-over": {"alice": _forgetful},
    "exact/H+(T=tau_2)/p=0.5": {"alice": _forgetful},
    "verified/H+(T=tau_2)/p=0.5": {"alice": _forgetful},
    "exact/H(T=0)": _bob_answers(10**4),
    "verified/H(T=0)": _bob_answers(10**4),
    "exact/H(T=tau_1)": _bob_answers(0),
    "verified/H(T=tau_1)": _bob_answers(0),
    "exact/H+(T=tau_2)/p=0.001": _bob_answers(10**4),
    "verified/H+(T=tau_2)/p=0.001": _bob_answers(10**4),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_in_the_players_is_caught(name):
    assert verdict(replace(BUILT_IN, two_players=replace(PLAYERS, **FAULTS[name])), name) == "fail"


_WITHOUT_TOLERANCE = reductions.without_tolerance


@pytest.mark.parametrize(
    ("name", "module", "function", "faulty"),
    [
        ("decoding", triangle_testing, "decode", lambda x, low, high: (x > low) + (x >= high)),
        ("joint-order", reductions, "in_order", lambda share, _: tuple(sorted(share))),
        ("protocol-error", reductions, "in_order", lambda share, _: tuple(sorted(share))),
        (
            "tolerance",
            reductions,
            "without_tolerance",
            lambda tolerant, j, p: _WITHOUT_TOLERANCE(tolerant, j, 1 - p),
        ),
    ],
)
def test_a_fault_in_the_spec_is_caught(monkeypatch, name, module, function, faulty):
    monkeypatch.setattr(module, function, faulty)
    assert verdict(BUILT_IN, name) == "fail"


def test_a_reduction_that_lengthens_the_message_is_caught(monkeypatch):
    def padded(*given):
        plain = _WITHOUT_TOLERANCE(*given)
        return replace(
            plain,
            message=lambda *known: plain.message(*known) + bytes(4),
            output=lambda sent, *known: plain.output(sent[:-4], *known),
        )

    monkeypatch.setattr(reductions, "without_tolerance", padded)
    [result] = results_of(next(x for x in reduction_checks() if x.id == "reduction/tolerance"))
    assert result.verdict == "fail"
    assert "cost(P') = " in result.detail


def test_a_run_reports_its_longest_message():
    [check] = [each.check() for each in protocol_runs() if "exact/H+(T=tau_2)/p=0.5" in each.id]
    [result] = results_of(check)
    # Half of 72,003 edges, at 16 bytes each. Ten standard deviations are under 4%.
    assert (result.verdict, result.message_bytes) == ("pass", pytest.approx(576_024, rel=0.04))


def test_error_and_cost_of_a_protocol():
    """Alice sends a byte for each of her edges, and Bob says 1 only if she had none."""
    protocol = communication.OneWayProtocol(
        {None: Fraction(1)}, lambda alices, _: bytes(len(alices)), lambda sent, *_: int(not sent)
    )
    path = frozenset({(0, 1), (1, 2)})
    assert communication.error_on(protocol, path, 1, Fraction(1, 3)) == Fraction(5, 9)
    assert communication.cost(protocol, [frozenset(), path]) == 16


def test_the_two_problems():
    assert [triangle_testing.tri_test(count, 2) for count in range(4)] == [0, None, 1, None]
    assert [triangle_testing.tol_tri_test(count, 1, 3) for count in range(5)] == [0, 1, None, 2, 2]
    assert triangle_testing.gadget(Gadget.J_PLUS, 1, 5) == [(7, 5), (7, 6), (5, 6)]


@pytest.mark.parametrize(("told", "message"), [(2, "more than"), (4, "ended after 3")])
def test_a_pass_of_another_length_than_was_told_is_refused(told, message):
    task, edges = Task(Algorithm.VERIFIED, PRACTICAL_SETTINGS), np.array([[0, 1], [1, 2], [0, 2]])
    with pytest.raises(ValueError, match=message):
        PLAYERS.bob(PLAYERS.alice(task, 3, told, [edges[:1]], BUILT_IN.coins(0)), [edges[1:]])
