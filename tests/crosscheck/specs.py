"""Seeded random specs, each written both as `.ltl` and as formulas for Spot."""

from __future__ import annotations

import random
from dataclasses import dataclass

# Templates for one statement. `i` is a condition on inputs, `o` one on outputs, `s` one on any
# signals, and `f` a temporal formula. Wholly random formulas alone are mostly trivial.
GUARANTEES = [
    "G({i} -> {o})",
    "G({i} -> X {o})",
    "G({i} -> F {o})",
    "G({o} <-> {i})",
    "G(X {o} <-> {s})",
    "G(X {i} -> {o})",
    "G({o} -> X {i})",
    "G({o} <-> X {i})",
    "G({s} -> ({o} U {s}))",
    "G({o} -> {f})",
    "{o} <-> {f}",
    "G F {o}",
    "{o}",
    "{f}",
    "{f}",
]
ASSUMPTIONS = ["G F {i}", "G({i} -> X {i})", "G({o} -> X {i})", "G({o} -> F {i})", "G F {s}", "{f}"]


@dataclass(frozen=True)
class Formula:
    ltl: str
    spot: str


@dataclass(frozen=True)
class Spec:
    timing: str
    inputs: list[str]
    outputs: list[str]
    assumptions: list[Formula]
    guarantees: list[Formula]
    # Spot has no past operators, so each gets a hidden signal that remembers one step. This maps
    # the signal to the formula whose previous value it has. It is false at step 0.
    latches: dict[str, str]

    def text(self) -> str:
        lines = [
            f"timing {self.timing}",
            f"inputs {', '.join(self.inputs)}",
            f"outputs {', '.join(self.outputs)}",
            *(f"assume {formula.ltl}" for formula in self.assumptions),
            *(formula.ltl for formula in self.guarantees),
        ]
        return "\n".join(lines) + "\n"

    def guarantees_on(self, lines: set[int]) -> list[Formula]:
        """The guarantees on these lines of `text()`, which count from 1."""
        first = self.text().count("\n") - len(self.guarantees) + 1
        return [formula for line, formula in enumerate(self.guarantees, first) if line in lines]

    def runs(self) -> str:
        return f"{self._latch_rules()} & {_all(self.assumptions)} & {_all(self.guarantees)}"

    def contract(self) -> str:
        return f"{self._latch_rules()} & ({_all(self.assumptions)} -> {_all(self.guarantees)})"

    def violation(self) -> str:
        """The words that break the contract."""
        return f"{self._latch_rules()} & {_all(self.assumptions)} & !{_all(self.guarantees)}"

    def _latch_rules(self) -> str:
        rules = (f"!{name} & G(X {name} <-> {value})" for name, value in self.latches.items())
        return " & ".join(["1", *rules])


def _all(formulas: list[Formula]) -> str:
    return "(" + " & ".join(["1", *(f"({formula.spot})" for formula in formulas)]) + ")"


def _fill(template: str, *operands: Formula) -> Formula:
    return Formula(
        template.format(*(operand.ltl for operand in operands)),
        template.format(*(operand.spot for operand in operands)),
    )


class _Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.inputs = ["a", "b"][: self.random.randint(1, 2)]
        self.outputs = ["x", "y", "z"][: self.random.choice([1, 2, 2, 3])]
        self.latches: dict[str, str] = {}

    def literal(self, signals: list[str]) -> Formula:
        text = self.random.choice(["", "", "!"]) + self.random.choice(signals)
        return Formula(text, text)

    def condition(self, signals: list[str]) -> Formula:
        """A formula about the present and the past."""
        draw = self.random.random()
        if draw < 0.7:
            return self.literal(signals)
        if draw < 0.9:
            operator = self.random.choice(["&", "|", "xor"])
            return _fill(f"({{}} {operator} {{}})", self.literal(signals), self.literal(signals))
        return self.past(self.condition(signals), self.literal(signals))

    def past(self, p: Formula, q: Formula) -> Formula:
        latch = f"past{len(self.latches)}"
        once = f"({p.spot} | {latch})"
        not_always = f"(!({p.spot}) | {latch})"
        since = f"({q.spot} | ({p.spot} & {latch}))"
        formula, self.latches[latch] = self.random.choice(
            [
                (Formula(f"(Y {p.ltl})", latch), p.spot),
                (Formula(f"(O {p.ltl})", once), once),
                (Formula(f"(H {p.ltl})", f"!{not_always}"), not_always),
                (Formula(f"({p.ltl} S {q.ltl})", since), since),
            ]
        )
        return formula

    def temporal(self, depth: int) -> Formula:
        if depth == 0 or self.random.random() < 0.15:
            return self.condition(self.inputs + self.outputs)
        if self.random.random() < 0.5:
            operator = self.random.choice(["!", "X", "F", "G"])
            return _fill(f"({operator} {{}})", self.temporal(depth - 1))
        operator = self.random.choice(["&", "|", "->", "<->", "U", "W", "R", "M"])
        return _fill(f"({{}} {operator} {{}})", self.temporal(depth - 1), self.temporal(depth - 1))

    def statement(self, templates: list[str]) -> Formula:
        signals = {"i": self.inputs, "o": self.outputs, "s": self.inputs + self.outputs}
        start, *holes = self.random.choice(templates).split("{")
        statement = Formula(start, start)
        for hole in holes:
            kind, rest = hole.split("}")
            operand = self.temporal(2) if kind == "f" else self.condition(signals[kind])
            statement = _fill("{}{}" + rest, statement, operand)
        return statement


def random_spec(seed: int) -> Spec:
    return _spec(_Generator(seed), seed)


def random_spec_with_claims(seed: int) -> tuple[Spec, list[Formula]]:
    """A spec, and two more formulas over its signals. The spec has their latches too."""
    generator = _Generator(seed)
    claims = [generator.statement(GUARANTEES), generator.temporal(3)]
    return _spec(generator, seed), claims


def _spec(generator: _Generator, seed: int) -> Spec:
    draw = generator.random
    assumptions = [generator.statement(ASSUMPTIONS) for _ in range(draw.choice([0, 0, 1, 1, 2]))]
    guarantees = [generator.statement(GUARANTEES) for _ in range(draw.randint(1, 3))]
    timing = "moore" if seed % 2 else "mealy"
    return Spec(
        timing, generator.inputs, generator.outputs, assumptions, guarantees, generator.latches
    )
