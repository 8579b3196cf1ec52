"""Times the verdicts of typed specs as their ranges grow, against the smallest of each family.

Each time is that of a whole process, and is the fastest of several runs.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from pathlib import Path

from answers import QUESTIONS, Instance, time_ltlskel

EXAMPLES = Path(__file__).parent.parent / "examples"
RUNS = 5
TIMEOUT = 10.0
ADDER = """
param MAX = 15
inputs  step: 0..MAX
outputs total: 0..MAX
total = 0
G(total + step < MAX -> total' = total + step)
G(!(total + step < MAX) -> total' = 0)
"""


def families(folder: Path) -> list[tuple[Path, str, list[int]]]:
    """Each spec, with its parameter and the values to give that."""
    found = []
    for name, parameter, values in [("lift", "N", [2, 4, 8]), ("fifo", "DEPTH", [4, 32, 256])]:
        # The last line of an example is a comment with the statement that finishes it.
        text = (EXAMPLES / f"{name}.ltl").read_text(encoding="utf-8")
        finished = folder / f"{name}-finished.ltl"
        finished.write_text("".join(text.rsplit("// ", 1)), encoding="utf-8")
        found += [(EXAMPLES / f"{name}.ltl", parameter, values), (finished, parameter, values)]
    adder = folder / "adder.ltl"
    adder.write_text(ADDER, encoding="utf-8")
    return [*found, (adder, "MAX", [2**4 - 1, 2**8 - 1, 2**16 - 1])]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default="target/release/ltlskel")
    binary: str = parser.parse_args().binary
    if not Path(binary).is_file():
        parser.error(f"{binary} does not exist; run `cargo build --release`")
    with tempfile.TemporaryDirectory() as folder:
        for file, parameter, values in families(Path(folder)):
            times = []
            for value in values:
                spec = Instance(file.stem, file, [f"{parameter}={value}"])
                ask = QUESTIONS["verdicts"]
                times.append(min(time_ltlskel(binary, ask, spec, TIMEOUT) for _ in range(RUNS)))
                ratio = times[-1] / times[0]
                print(f"{file.stem}\t{parameter}={value}\t{times[-1] * 1000:.0f} ms\t{ratio:.1f}x")
    return 0


if __name__ == "__main__":
    sys.exit(main())
