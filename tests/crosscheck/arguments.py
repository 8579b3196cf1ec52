"""The command line that the checks of claims and of `diff` share."""

from __future__ import annotations

import argparse


def binary_and_seeds(description: str | None, cases: str) -> tuple[str, range]:
    """Reads the arguments. `cases` is the help's word for what the seeds give, such as "specs"."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("binary", help="the ltlskel to check")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help=f"the number of {cases}")
    options = parser.parse_args()
    return options.binary, range(options.first, options.first + options.count)
