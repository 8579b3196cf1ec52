"""Checks `ltlskel diff` against Spot, on seeded random pairs. An "unknown" is a failure."""

from __future__ import annotations

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import oracle
from arguments import binary_and_seeds
from automata import Automaton, Step, all_steps, lasso, translate
from checks import TIMEOUT_SECONDS, Mismatch, require, require_equal
from specs import ASSUMPTIONS, GUARANTEES, Formula, Spec, _Generator, random_spec

RELATIONS = {
    (False, False): "same",
    (True, False): "stronger",
    (False, True): "weaker",
    (True, True): "incomparable",
}
LABELS = {"false": [False], "true": [True], "open": [False, True]}
# A run must confirm each of these, or it has not tested what it claims to.
REQUIRED = [
    *(f"{aspect} {relation}" for aspect in ("runs", "contract") for relation in RELATIONS.values()),
    *(f"output {status}" for status in ("same", "opened", "fixed")),
    "output changed only later",
    "other signals",
]


def random_pair(seed: int) -> tuple[Spec, Spec]:
    """A spec, and the same after one or two edits. Both have the latches of either."""
    old, draw = random_spec(seed), random.Random(f"edit {seed}")
    generator = _Generator(seed)
    generator.random, generator.latches = draw, dict(old.latches)
    if draw.random() < 0.15:
        draw.choice([generator.inputs, generator.outputs]).append("n")
    assumptions, guarantees = list(old.assumptions), list(old.guarantees)
    for _ in range(draw.choice([1, 1, 2])):
        statements, templates = draw.choice(
            [(assumptions, ASSUMPTIONS), (guarantees, GUARANTEES), (guarantees, GUARANTEES)]
        )
        edit = draw.choice(["add", "remove", "replace", "rewrite"]) if statements else "add"
        if edit != "add":
            taken = statements.pop(draw.randrange(len(statements)))
        if edit == "rewrite":
            statements.append(Formula(f"!(!({taken.ltl}) | false)", taken.spot))
        if edit in ("add", "replace"):
            statements.append(generator.statement(templates))
    timing = draw.choice(["mealy", "moore"]) if draw.random() < 0.1 else old.timing
    latches = generator.latches
    new = Spec(timing, generator.inputs, generator.outputs, assumptions, guarantees, latches)
    pair = (replace(old, latches=latches), new)
    return pair if draw.random() < 0.5 else (pair[1], pair[0])


def words(spec: Spec, aspect: str, *, allowed: bool) -> Automaton:
    """The words that the runs or the contract allow, or those that they reject."""
    if aspect == "contract":
        return translate(spec.contract() if allowed else spec.violation())
    if allowed:
        return translate(spec.runs())
    statements = spec.assumptions + spec.guarantees
    return translate(replace(spec, assumptions=[], guarantees=statements).violation())


def ask(binary: str, old: Spec, new: Spec) -> tuple[int, Any]:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("old.ltl", "new.ltl")]
        for file, spec in zip(files, (old, new), strict=True):
            file.write_text(spec.text())
        options = ["--format", "json", "--exhaustive", "--timeout", str(TIMEOUT_SECONDS)]
        command = [binary, "diff", *options, *map(str, files)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    require(done.stdout, f"there is no answer: {done.stderr}")
    return done.returncode, json.loads(done.stdout)


def replay(difference: Any, allowing: Spec, rejecting: Spec) -> None:
    word = lasso(difference["lasso"]["steps"], difference["lasso"]["cycle"])
    require(difference["lasso"]["cycle"], "a lasso has no cycle")
    aspect = difference["of"]
    require(
        word.intersects(words(allowing, aspect, allowed=True)), "its own version rejects a lasso"
    )
    require(not word.intersects(words(rejecting, aspect, allowed=True)), "both allow a lasso")
    require(difference["rejected_by"], "no statement rejects a lasso")
    statements = rejecting.assumptions + rejecting.guarantees
    first_line = rejecting.text().count("\n") - len(statements) + 1
    for rejection in difference["rejected_by"]:
        statement = statements[rejection["line"] - first_line]
        alone = translate(replace(rejecting, assumptions=[], guarantees=[statement]).runs())
        require(not word.intersects(alone), f"`{statement.ltl}` does not reject the lasso")
        if rejection["step"] is not None:
            steps = difference["lasso"]["steps"] + 2 * difference["lasso"]["cycle"]
            start = lasso(steps[: rejection["step"] + 1], [])
            require(not start.intersects(alone), f"`{statement.ltl}` is not broken at that step")


def first_changes(runs: list[oracle.Runs], inputs: list[str], outputs: list[str]) -> dict[str, int]:
    """The first step at which the label of each output differs, on a history that both versions have."""
    if not all(version.satisfiable for version in runs):
        return {}
    depths, changes = {tuple(version.start for version in runs): 0}, dict[str, int]()
    queue = list(depths)
    for subsets in queue:
        both = list(zip(runs, subsets, strict=True))
        for letter in all_steps(inputs):
            targets = tuple(version.after(subset, letter) for version, subset in both)
            if not all(targets):
                continue
            for output in outputs:
                if len({version.label(subset, letter, output) for version, subset in both}) > 1:
                    changes.setdefault(output, depths[subsets])
            if targets not in depths:
                depths[targets] = depths[subsets] + 1
                queue.append(targets)
    return changes


def check_labels(report: Any, old: Spec, new: Spec) -> list[str]:
    runs, outcomes = [oracle.Runs(old), oracle.Runs(new)], []
    inputs = sorted({*old.inputs, *new.inputs})
    outputs = sorted({*old.outputs} & {*new.outputs})
    require_equal("the outputs of both", sorted(report["outputs"]), outputs)
    changes = first_changes(runs, inputs, outputs)
    for output, found in report["outputs"].items():
        require(found["status"] != "unknown", f"{output} is unknown")
        require_equal(f"the first change of {output}", found.get("step"), changes.get(output))
        outcomes.append(f"output {found['status']}")
        if output not in changes:
            continue
        outcomes += ["output changed only later"] * (found["step"] > 0)
        for others in (False, True):
            history: list[Step] = [dict.fromkeys(inputs, others) | it for it in found["inputs"]]
            for side, version in zip(("old", "new"), runs, strict=True):
                label = version.label(version.after_history(history[:-1]), history[-1], output)
                require_equal(f"the {side} label of {output}", found[side], LABELS.get(label or ""))
    return outcomes


def check(binary: str, old: Spec, new: Spec) -> list[str]:
    """Returns the kinds of answer that were confirmed."""
    (status, report), outcomes = ask(binary, old, new), []
    for aspect in ("runs", "contract"):
        only_old, only_new = (
            bool(words(one, aspect, allowed=True).intersects(words(other, aspect, allowed=False)))
            for one, other in ((old, new), (new, old))
        )
        require_equal(aspect, report[aspect], RELATIONS[only_old, only_new])
        shown = {it["allowed_by"] for it in report["differences"] if it["of"] == aspect}
        require_equal(
            f"lassos for {aspect}", ("old" in shown, "new" in shown), (only_old, only_new)
        )
        outcomes.append(f"{aspect} {report[aspect]}")
    is_same = report["runs"] == report["contract"] == "same" and old.timing == new.timing
    require_equal("the status", status, 0 if is_same else 1)
    for difference in report["differences"]:
        replay(difference, *((old, new) if difference["allowed_by"] == "old" else (new, old)))
        outcomes.append("lasso replayed")
    changed = {*old.inputs, *old.outputs} ^ {*new.inputs, *new.outputs}
    require_equal("the signals that differ", {it["name"] for it in report["signals"]}, changed)
    return outcomes + ["other signals"] * len(changed) + check_labels(report, old, new)


def main() -> int:
    binary, seeds = binary_and_seeds(__doc__, "pairs")
    seen: Counter[str] = Counter()
    for seed in seeds:
        old, new = random_pair(seed)
        try:
            seen.update(check(binary, old, new))
        except Mismatch as mismatch:
            print(f"seed {seed} fails: {mismatch}\n\n{old.text()}\n{new.text()}")
            return 1
    for outcome, times in sorted(seen.items()):
        print(f"{times:6}  {outcome}")
    missing = [outcome for outcome in REQUIRED if not seen[outcome]]
    if missing:
        print(f"No pair had these outcomes, so raise --count: {', '.join(missing)}")
        return 1
    print(f"Spot agrees on {len(seeds)} of {len(seeds)} pairs.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
