"""A report as JSON. docs/reference/json.md describes the fields, which are a public interface."""

import json
import shlex
from dataclasses import asdict
from typing import Any

from trispec.oracles.verdicts.results import CheckResult, Verdict, WitnessResult
from trispec.proofs.engine.steps import Decision, StepVerdict
from trispec.proofs.kernel.axioms import Axiom
from trispec.proofs.results import StepResult
from trispec.reports.graph_words import graph_in_words
from trispec.reports.outcomes import Result, outcome_of
from trispec.reports.preamble import preamble
from trispec.reports.problems import is_implied, next_step, repeat_of, shown_lines
from trispec.reports.report import Explanation, Report
from trispec.reports.standing import Standing, errata_in
from trispec.reports.step_text import theorem_text
from trispec.reports.summary import summary_of
from trispec.spec.constants import derived_constants


def _check(result: CheckResult) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "id": result.id,
        "verdict": result.verdict,
        "kind": result.kind,
        "subject": result.subject,
        "workload": result.workload,
        "workload_in_words": graph_in_words(result.workload),
        "trials": result.trials,
        "alpha": result.alpha,
        "detail": result.detail,
    }
    if result.statement:
        fields["statement"] = result.statement.number
    if settings := result.settings:
        fields["profile"] = settings.constants.name
        fields |= {"eps": float(settings.eps), "delta": float(settings.delta)}
    if result.rates:
        fields |= asdict(result.rates)
    if result.stored_fraction is not None:
        fields["stored_fraction"] = result.stored_fraction
    if result.message_bytes:
        fields["message_bytes"] = result.message_bytes
    if result.exits:
        fields["exits"] = dict(sorted(result.exits.items()))
    if result.verdict is Verdict.SKIPPED:
        fields["reason"] = result.detail
    if result.known:
        fields["known"] = result.known
    return fields | dict(result.figures)


def _decision(result: StepResult, decision: Decision, id_: str) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "id": id_,
        "verdict": decision.verdict,
        "kind": "proof-step",
        "recorded": decision.recorded,
        "statement": result.statement,
        "source": result.source,
        "given": list(decision.given),
        "claim": decision.claim,
        "where": list(decision.where),
        "facts": list(decision.facts),
    }
    if decision.typeset:
        fields["mathml"] = asdict(decision.typeset)
    if decision.detail:
        fields["detail"] = decision.detail
    if decision.largest_eps is not None:
        fields["largest_eps"] = float(decision.largest_eps)
    if decision.counterexample is not None:
        fields["counterexample"] = dict(decision.counterexample)
        fields["repair"] = decision.repair and _decision(result, decision.repair, f"{id_}/repair")
        fields["open"] = decision.open
    return fields


def _step(result: StepResult) -> dict[str, Any]:
    fields = _decision(result, result.decision, result.id) | {"printed": result.is_printed}
    optional = {
        "note": result.note,
        "after": list(result.after),
        "erratum": result.erratum and result.erratum.id,
    }
    if found := result.theorem:
        fields |= {
            "profile": found.profile,
            "uses": [source.number for source in found.uses],
            "axioms": [axiom.title for axiom in found.axioms],
            "assumptions": [assumption.title for assumption in found.assumptions],
        }
    return fields | {name: value for name, value in optional.items() if value}


def _standing(standing: Standing) -> dict[str, Any]:
    return {
        "id": standing.statement.id,
        "statement": standing.statement.number,
        "says": standing.statement.says,
        "object": standing.statement.place,
        "status": standing.status,
        "errata": [erratum.id for erratum in standing.errata],
        "theorem": theorem_text(standing.survives[0]) if standing.survives else None,
        "survives": list(map(theorem_text, standing.survives)),
        "axioms": [axiom.title for axiom in standing.axioms],
        "assumptions": list(map(asdict, standing.assumptions)),
        "rests_on": [each.number for each in standing.rests_on],
        "assumes": standing.assumes,
    }


def _explanation(explanation: Explanation) -> dict[str, Any]:
    return {
        "checks": [{"id": id_, "says": says} for id_, says in explanation.checks],
        "begins": asdict(explanation.onset),
    }


def _witness(result: WitnessResult) -> dict[str, Any]:
    shown = result.printed.verdict is Verdict.FAIL
    return {
        "id": result.id,
        "verdict": StepVerdict.REFUTED if shown else StepVerdict.UNKNOWN,
        "kind": "witness",
        "recorded": StepVerdict.REFUTED,
        "statement": result.statement.number,
        "source": result.source,
        "detail": result.erratum.value.title,
        "erratum": result.erratum.id,
        "constants": result.constants,
        "counterexample": _check(result.printed),
        "repair": {"name": result.erratum.value.repair, **_check(result.repaired)},
    }


def _result(result: Result, report: Report) -> dict[str, Any]:
    if isinstance(result, StepResult):
        fields = _step(result)
    else:
        fields = _witness(result) if isinstance(result, WitnessResult) else _check(result)
    if outcome := outcome_of(result):
        fields["problem"] = {
            "outcome": outcome.name.lower(),
            "lines": shown_lines(result, report),
            "implied": is_implied(result, report),
        }
        if repeat := repeat_of(result, report):
            fields["repeat"] = repeat
    return fields


def as_document(report: Report) -> dict[str, Any]:
    """Plain values only, as a reader of the JSON has them."""
    document = preamble(report.command, report.seed, report.settings) | {
        "repeat": shlex.join(report.repeat) or None,
        "exit_code": report.exit_code,
        "complete": report.interruption is None,
        "unfinished": report.interruption.unfinished if report.interruption else [],
        "summary": summary_of(report) | {"next": next_step(report)},
        "shortfalls": report.all_shortfalls,
        "graphs": [
            asdict(x.summary) | {"triangles": x.workload.triangles} for x in report.graph_files
        ],
        "workloads": [
            {"name": each.name, "n": each.n, "m": each.m, "triangles": each.triangles}
            for each in report.workloads
        ],
        "results": [_result(result, report) for result in report.results],
    }
    if errata := errata_in(report.results):
        document["errata"] = [{"id": each.id, **asdict(each.value)} for each in errata]
    if report.standings:
        document["statements"] = [
            _standing(each)
            | (_explanation(report.explanations[each.statement]) if report.explanations else {})
            for each in report.standings
        ]
        document["constants"] = derived_constants()
        document["axioms"] = [{"title": axiom.title, "says": axiom.says} for axiom in Axiom]
    if report.command == "hunt":
        document["hunts"] = list(map(asdict, report.hunts))
    if report.solver_files:
        document["smtlib"] = asdict(report.solver_files)
    plain: dict[str, Any] = json.loads(json.dumps(document, allow_nan=False))
    return plain


def as_json(document: dict[str, Any]) -> str:
    return json.dumps(document, indent=2) + "\n"
