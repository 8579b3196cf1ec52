"""Checks `assert` and `possible` against Spot, on seeded random specs. An "unknown" is a failure."""

from __future__ import annotations

import json
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from typing import Any

import spot
from arguments import binary_and_seeds
from automata import lasso, translate
from checks import TIMEOUT_SECONDS, Mismatch, require, require_equal
from specs import Formula, Spec, random_spec_with_claims

# A run must confirm each of these, or it has not tested what it claims to.
OUTCOMES = [
    "assert holds",
    "assert fails on a finite start",
    "assert fails on a lasso",
    "possible holds on a finite start",
    "possible holds on a lasso",
    "possible fails by itself",
    "possible fails by one statement",
    "possible fails by several statements",
]


def check_seed(binary: str, seed: int) -> list[str]:
    """Each formula is both asserted and called possible. Returns the outcomes that Spot confirms."""
    spec, formulas = random_spec_with_claims(seed)
    claims = [(kind, formula) for formula in formulas for kind in ("assert", "possible")]
    text = spec.text() + "".join(f"{kind} {formula.ltl}\n" for kind, formula in claims)
    options = ["--only", "claims", "--format", "json", "--timeout", str(TIMEOUT_SECONDS)]
    done = subprocess.run(
        [binary, "check", *options, "-"],
        input=text,
        capture_output=True,
        encoding="utf-8",
        check=False,
        timeout=2 * TIMEOUT_SECONDS,
    )
    try:
        require(done.returncode in (0, 1), f"`check` exits {done.returncode}\n{done.stderr}")
        report = json.loads(done.stdout)
        answers = report.get("claims", [])
        require_equal("the number of claims", len(answers), len(claims))
        errors = {(it["code"], it["line"]) for it in report["diagnostics"]}
        outcomes = []
        for (kind, formula), answer in zip(claims, answers, strict=True):
            outcomes.append(check_claim(spec, kind, formula, answer))
            error = ("failed-assertion" if kind == "assert" else "impossible", answer["line"])
            require_equal(f"the error {error}", error in errors, not answer["holds"])
            require(answer["holds"] or done.returncode == 1, "a claim fails, but `check` does not")
    except Mismatch as mismatch:
        raise Mismatch(f"{mismatch}\n\n{text}") from None
    return outcomes


def check_claim(spec: Spec, kind: str, formula: Formula, answer: Any) -> str:
    goal = f"({formula.spot})" if kind == "possible" else f"!({formula.spot})"
    witnesses = translate(f"{spec.runs()} & {goal}")
    has_run = not witnesses.is_empty()
    require_equal(f"`{kind} {formula.ltl}`", answer["holds"], has_run == (kind == "possible"))
    verdict = f"{kind} {'holds' if answer['holds'] else 'fails'}"
    if not has_run:
        return verdict if kind == "assert" else f"{verdict} by {check_core(spec, goal, answer)}"
    steps, cycle = answer["run"]["steps"], answer["run"]["cycle"]
    words = lasso(steps, cycle)
    require(not spot.product(words, witnesses).is_empty(), f"{answer} does not replay")
    if cycle:
        return f"{verdict} on a lasso"
    others = translate(f"{replace(spec, assumptions=[], guarantees=[]).runs()} & !{goal}")
    require(spot.product(words, others).is_empty(), f"the start in {answer} is not enough")
    return f"{verdict} on a finite start"


def check_core(spec: Spec, goal: str, answer: Any) -> str:
    statements = [*spec.assumptions, *spec.guarantees]
    first_line = spec.text().count("\n") - len(statements) + 1
    core = [statements[place["line"] - first_line] for place in answer["core"]]

    def rule_out(some: list[Formula]) -> bool:
        runs = replace(spec, assumptions=[], guarantees=some).runs()
        return bool(translate(f"{runs} & {goal}").is_empty())

    require(rule_out(core), f"the core of {answer} has a run")
    is_minimal = not any(rule_out(core[:at] + core[at + 1 :]) for at in range(len(core)))
    require(answer["minimal"] and is_minimal, f"the core of {answer} is not minimal")
    return ["itself", "one statement", "several statements"][min(len(core), 2)]


def main() -> int:
    binary, seeds = binary_and_seeds(__doc__, "specs")
    seen: Counter[str] = Counter()
    for seed in seeds:
        try:
            seen.update(check_seed(binary, seed))
        except Mismatch as mismatch:
            print(f"seed {seed} fails: {mismatch}\nTo run it again: --first {seed} --count 1")
            return 1
    for outcome in OUTCOMES:
        print(f"{seen[outcome]:6}  {outcome}")
    if len(seeds) > 1 and not all(seen[outcome] for outcome in OUTCOMES):
        print("Some outcome never came up, so raise --count.")
        return 1
    print(f"Spot agrees on {seen.total()} claims about {len(seeds)} specs.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
