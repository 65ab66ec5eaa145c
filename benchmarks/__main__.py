"""Run bddcanal beside its peers, and measure it against its own targets."""

import argparse
from importlib import import_module
from pathlib import Path

TOPICS = (
    *("models", "peers", "cutoff", "textbook", "circuits", "wide", "targets", "growth"),
    *("minimum", "structure", "ensembles", "multistate", "fitting", "recovery", "networks", "reports"),
    *("netlists", "constants", "knockouts", "recipes", "engines", "thresholds"),
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        help="published models, in a folder for each format, such as bnet/ (default: made-up rules only)",
    )
    parser.add_argument("--only", action="append", choices=TOPICS, help="one topic; may be repeated")
    parser.add_argument("--repeat", type=int, default=3, help="keep the best of this many runs (default: 3)")
    options = parser.parse_args()
    if options.folder and not any(options.folder.glob("bnet/*.bnet")):
        parser.error(f"there are no .bnet files in {options.folder / 'bnet'}")
    for topic in options.only or TOPICS:
        print(f"\n# {topic}", flush=True)
        import_module(f".{topic}", __package__).report(options.folder, options.repeat)


if __name__ == "__main__":
    main()
