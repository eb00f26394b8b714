"""A proof step in words, for every form of report."""

from collections.abc import Iterator
from fractions import Fraction

from trispec.proofs.engine.steps import Decision
from trispec.proofs.results import StepResult


def eps_text(bound: Fraction) -> str:
    return str(bound) if bound.denominator <= 50 else str(float(bound))


def _eps_range(decision: Decision) -> str:
    if decision.largest_eps is None:
        return ""
    return f"eps < {eps_text(decision.largest_eps)}" if decision.largest_eps else "no range of eps"


def _proved(repair: Decision) -> str:
    return repair.verdict + (f" for {_eps_range(repair)}" if repair.largest_eps else "")


def repair_text(decision: Decision) -> str:
    """What the repair changes: the claim, the hypotheses, or both."""
    if (repair := decision.repair) is None:
        return ""
    added = " and ".join(repair.given[len(decision.given) :])
    return " ".join(
        [repair.claim] * (repair.claim != decision.claim) + [f"if {added}"] * bool(added)
    )


def values_text(decision: Decision) -> str:
    return ", ".join(f"{name} = {x}" for name, x in (decision.counterexample or {}).items())


def theorem_text(result: StepResult) -> str:
    given, claim = " and ".join(result.decision.given), result.decision.claim
    return f"If {given}, then {claim}" if given else claim


def place_of(step: StepResult) -> str:
    if step.theorem:
        return f"with the {step.theorem.profile} constants"
    return step.source if step.is_printed else "from the repairs"


def step_lines(step: StepResult) -> Iterator[str]:
    decision, repair, found = step.decision, step.decision.repair, step.theorem
    lines = {
        "given": "; ".join(decision.given),
        "claim": decision.claim,
        "where": "; ".join(dict.fromkeys(decision.where + (repair.where if repair else ()))),
        "after": ", ".join(step.after),
        "facts": ", ".join(decision.facts or (repair.facts if repair else ())),
        "uses": ", ".join(source.number for source in found.uses) if found else "",
        "axioms": ", ".join(axiom.title for axiom in found.axioms) if found else "",
        "assumes": ", ".join(x.title for x in found.assumptions) if found else "",
        "false at": values_text(decision),
        "holds for": _eps_range(decision),
        "repair": f"{repair_text(decision)}  ({_proved(repair)})" if repair else "",
        "open": "nothing is known to mend it" * decision.open,
        "note": step.note,
        "but": decision.detail or (repair.detail if repair else ""),
    }
    return (f"{label:10}{text}" for label, text in lines.items() if text)
