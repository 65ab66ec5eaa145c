"""Run bddcanal beside its peers, then measure it against its own targets."""

import argparse
import sys

from . import peers, targets
from .rules import made_rules, read_rules


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("folder", nargs="?", help="a folder of plain .bnet files (default: random rules)")
    parser.add_argument("--only", choices=("peers", "targets"))
    parser.add_argument("--repeat", type=int, default=3, help="keep the best of this many runs (default: 3)")
    options = parser.parse_args()
    rules = read_rules(options.folder) if options.folder else made_rules()
    if not rules:
        parser.error(f"there are no .bnet rules in {options.folder}")
    agreed = options.only == "targets" or peers.report(rules, options.repeat)
    if options.only != "peers":
        targets.report(rules, options.repeat)
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
