"""cvc5, an optional extra that answers the same scripts as z3."""

from importlib.util import find_spec

from trispec.proofs.engine.solver import Satisfiability

# Coverings, with more and with less linear reasoning first. Each has its own hard cases.
_OPTIONS = ({"nl-cov": "true"}, {"nl-cov": "true", "nl-ext": "full"})
RESOURCE_LIMITS = (50_000, 1_000_000)


def is_installed() -> bool:
    return find_spec("cvc5") is not None


def _ask(text: str, options: dict[str, str]) -> Satisfiability:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    for name, value in options.items():
        solver.setOption(name, value)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "step")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output = command.invoke(solver, parser.getSymbolManager())
    return next((each for each in Satisfiability if each == output.strip()), Satisfiability.UNKNOWN)


def second_answer(text: str) -> Satisfiability:
    for limit in RESOURCE_LIMITS:
        for options in _OPTIONS:
            answer = _ask(text, {**options, "rlimit-per": str(limit)})
            if answer is not Satisfiability.UNKNOWN:
                return answer
    return Satisfiability.UNKNOWN
