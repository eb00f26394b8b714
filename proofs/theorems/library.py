"""The theorems of one profile. Each is derived when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, wraps
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, TypeVar

from trispec.proofs.definitions.inputs import EXAMPLE, delta, eps, given
from trispec.proofs.engine.terms import Formula, all_of, as_formula, as_term, iff
from trispec.proofs.kernel.conclusions import Scene, cited_as, stated
from trispec.proofs.kernel.graph import n
from trispec.proofs.kernel.language import ascending, indicator, key
from trispec.proofs.kernel.theorem import NotDerived, Theorem, assume, prove
from trispec.proofs.theorems.tactics import Context, Unfold
from trispec.spec.constants import Constants
from trispec.spec.statements import Statement

Found = TypeVar("Found")


@dataclass(frozen=True)
class Shown:
    """A derivation's last line, in its own words. The statement must say just as much."""

    scene: Scene
    context: Context
    theorem: Theorem
    certain: Theorem | None = None  # for a statement that follows from an event
    unfold: Unfold = ()


class RestsOnAFailure(NotDerived):
    def __init__(self, statement: Statement):
        super().__init__(f"It rests on {statement.number}, which is not derived.")
        self.statement = statement


Derivation = Callable[["Library"], Shown]
# By the statement's id: its derivation, and the one profile that it is claimed of, if only one.
_DERIVATIONS: dict[str, tuple[Derivation, str | None]] = {}


def derives(statement: Statement, only: str | None = None) -> Callable[[Derivation], Derivation]:
    def register(derivation: Derivation) -> Derivation:
        _DERIVATIONS[statement.id] = derivation, only
        return derivation

    return register


@cache
def derivations() -> dict[str, tuple[Derivation, str | None]]:
    package = import_module("trispec.proofs.theorems")
    for file in iter_modules(package.__path__):
        import_module(f"{package.__name__}.{file.name}")
    return _DERIVATIONS


def shared(step: Callable[[Library], Found]) -> Callable[[Library], Found]:
    """A step that several derivations take is taken once."""
    return wraps(step)(lambda library: library.once(step, lambda: step(library)))


class Library:
    def __init__(self, constants: Constants):
        self.constants = constants
        self.given = given(constants)
        self.found: dict[object, Any] = {}

    def once(self, name: object, work: Callable[[], Found]) -> Found:
        if name not in self.found:
            try:
                self.found[name] = work()
            except NotDerived as failure:
                self.found[name] = failure
            except Exception as error:  # a rule was misused, or the statement takes no terms
                self.found[name] = NotDerived(f"Its derivation raised {error!r}.")
        if isinstance(found := self.found[name], NotDerived):
            raise found
        return found  # type: ignore[no-any-return]

    def context(self, *premises: Formula) -> Context:
        """With the profile's range of ε and δ."""
        most_eps, most_delta = self.constants.most_eps, self.constants.most_delta
        return Context(n >= 3, eps > 0, eps <= most_eps, delta > 0, delta <= most_delta, *premises)

    def derived(self, statement: Statement) -> Theorem:
        """Raises NotDerived."""
        derivation, _ = derivations()[statement.id]
        return self.once(statement.id, lambda: _concluded(statement, derivation(self)))

    def __getitem__(self, statement: Statement) -> Theorem:
        """For another derivation to use. Its premises are that one's obligations."""
        try:
            theorem = cited_as(statement, self.derived(statement))
        except NotDerived:
            raise RestsOnAFailure(statement) from None
        return theorem.discharged(keeping=[x for x in theorem.given if x.op == "among"])


def _same(what: str, claim: Formula, context: Context, unfold: Unfold) -> Theorem:
    try:
        return context.prove(claim, unfold=unfold)
    except NotDerived:
        raise NotDerived(f"What was derived has another {what} than the statement.") from None


def _concluded(statement: Statement, shown: Shown) -> Theorem:
    scene, context, theorem, unfold = shown.scene, shown.context, shown.theorem, shown.unfold
    premises, claim = scene.premises(statement), scene.claim(statement)
    _same("premise", iff(all_of(premises), all_of(context.premises)), Context(), unfold)
    reasons = [theorem, *([shown.certain] if shown.certain else [])]
    if statement.fails_with is not None:
        # The theorem reads Pr[not good] ≤ bound.
        failure, bound = theorem.claim.args
        bad = as_formula(failure.args[-1].args[0])
        allowed = as_term(statement.fails_with(scene.run))
        reasons.append(_same("probability", allowed == as_term(bound), context, unfold))
        if key(bad) != key(stated_bad := ~scene.event(statement)):
            alike = _same("event", iff(bad, stated_bad), context, unfold)
            reasons.append(
                context.total(scene.coins, indicator(bad) == indicator(stated_bad), alike)
            )
        if (
            statement.follows_from
            and shown.certain
            and key(shown.certain.claim) != key(claim.args[1])
        ):
            _same("event", iff(shown.certain.claim, as_formula(claim.args[1])), context, unfold)
    elif key(claim) != key(theorem.claim):
        _same("claim", _alike(claim, theorem.claim), Context(), unfold)
    if key(claim) != key(theorem.claim):
        theorem = context.prove(claim, reasons, unfold=unfold)
    return stated(statement, scene, _under(premises, theorem, unfold), EXAMPLE)


def _alike(a: Formula, b: Formula) -> Formula:
    """Part by part, as any two claims that always hold are equivalent as wholes."""
    a, b = as_formula(ascending(a)), as_formula(ascending(b))
    if a.op != b.op:
        return as_term(0) == 1
    if a.op in ("and", "or", "implies", "not"):
        return all_of(
            _alike(as_formula(x), as_formula(y)) for x, y in zip(a.args, b.args, strict=True)
        )
    if a.op == "named":
        return iff(a, b)
    return all_of(as_term(x) == as_term(y) for x, y in zip(a.args, b.args, strict=True))


def _under(premises: Sequence[Formula], theorem: Theorem, unfold: Unfold) -> Theorem:
    """Whatever the derivation assumed is now an obligation."""
    ranges = [premise for premise in theorem.given if premise.op == "among"]
    stated_ones = set(map(key, [*premises, *ranges]))
    if not (others := [premise for premise in theorem.given if key(premise) not in stated_ones]):
        return theorem
    try:
        met = Context().prove(all_of(others), [*map(assume, premises)], unfold=unfold)
    except NotDerived:
        raise NotDerived("Its derivation assumes more than its premises.") from None
    kept = [premise for premise in theorem.given if key(premise) in stated_ones]
    return prove(theorem.claim, [theorem.discharged(kept), met])
