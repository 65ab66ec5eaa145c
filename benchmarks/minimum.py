"""The minimum path length with the default budget: how many are proven, and at what cost."""

import random
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean, median

from .isolation import measure, time_each
from .rules import made_rules, random_rule

Outcomes = list[tuple[float, bool]]  # by function: seconds, and whether its minimum is proven
Work = Callable[[], Outcomes]

WIDE = 30  # variables of a core
SAMPLE = 16
FEW = 8  # of functions that take seconds each
NO_DIAGRAM = "C6288"  # a multiplier, whose wide outputs exceed the limit on nodes


def minimize_each(functions: list) -> Work:
    from bddcanal import minimize_path_length

    return lambda: time_each(functions, lambda f: minimize_path_length(f).optimal)


def functions_in(files: list[Path], least_core: int) -> list:
    import warnings

    from bddcanal import decompose, read_model

    warnings.simplefilter("ignore")
    functions = (f for file in files for f in read_model(file).values())
    return [f for f in functions if len(decompose(f).recessive_variables) >= least_core]


def published_rules(corpus: Path, least_core: int) -> Work:
    return minimize_each(functions_in(sorted(corpus.glob("bnet/*.bnet")), least_core))


def circuit_cores(corpus: Path) -> Work:
    files = sorted([*corpus.glob("blif/*.blif"), *corpus.glob("pla/*.pla")])
    wide = functions_in([file for file in files if file.stem != NO_DIAGRAM], WIDE + 1)
    return minimize_each(random.Random(0).sample(wide, min(SAMPLE, len(wide))))


def made(inputs: int | None) -> Work:
    from bddcanal import BooleanFunction

    generator = random.Random(0)
    rules = made_rules(2000) if inputs is None else [random_rule(generator, inputs) for _ in range(20)]
    return minimize_each([BooleanFunction(rule) for rule in rules])


def formula_cores(n: int) -> Work:
    from bddcanal import random_function

    return minimize_each([random_function(n, 0, core="formula", seed=seed) for seed in range(SAMPLE)])


def nested(n: int) -> Work:
    from bddcanal import random_function

    return minimize_each([random_function(n, n, seed=seed) for seed in range(SAMPLE)])


def bushy_trees(n: int) -> Work:
    from bddcanal import BooleanFunction

    generator = random.Random(0)

    def tree(first: int, end: int) -> str:
        if end - first == 1:
            return f"x{first}"
        cut = generator.randrange(first + 1, end)
        return f"({tree(first, cut)} {generator.choice('&|')} {tree(cut, end)})"

    return minimize_each([BooleanFunction(tree(0, n)) for _ in range(SAMPLE)])


def thresholds(n: int) -> Work:
    from bddcanal import BooleanFunction

    generator = random.Random(0)

    def rule() -> str:
        weights = [generator.choice((-1, 1)) * generator.randint(1, 100) for _ in range(n)]
        return " + ".join(f"{weight}*x{i}" for i, weight in enumerate(weights)) + f" > {sum(weights) // 2}"

    return minimize_each([BooleanFunction(rule()) for _ in range(FEW)])


def random_dnfs() -> list:
    """Return ORs of 25 ANDs, each of three literals of 50 variables, for which a proof is hopeless."""
    from bddcanal import BooleanFunction

    generator = random.Random(0)

    def term() -> str:
        return " & ".join(f"{generator.choice(('', '!'))}x{i}" for i in generator.sample(range(50), 3))

    return [BooleanFunction(" | ".join(term() for _ in range(25))) for _ in range(FEW)]


def report_budgets() -> None:
    from bddcanal import minimize_path_length

    functions = random_dnfs()
    print(f"\n{'random DNFs, with the budget':36}{'mean length':>12}{'median s':>10}")
    for budget in (10**5, 10**6, 10**7, 10**8):
        search = partial(minimize_path_length, budget=budget)
        seconds, results = zip(*time_each(functions, search), strict=True)
        print(f"{budget:<36,}{float(mean(best.value for best in results)):12.3f}{median(seconds):10.2f}")


def comparison(n: int) -> Work:
    """Time all of `compare_depths`, and give each of its samples an equal part of that time."""
    from bddcanal import compare_depths

    def work() -> Outcomes:
        ((seconds, rows),) = time_each([n], compare_depths)
        total = sum(row["functions"] for row in rows)
        proven = sum(round(row["proven"] * row["functions"]) for row in rows if row["functions"])
        return [(seconds / total, i < proven) for i in range(total)]

    return work


def report(corpus: Path | None, repeat: int) -> None:
    """Run each job once, whatever ``repeat`` says: the steps of a search are the same every time."""
    jobs = [("made-up rules", made, None), ("made-up rules of 24 inputs", made, 24)]
    if corpus is not None:
        jobs = [
            ("all published rules", published_rules, corpus, 0),
            ("those with cores of 20 or more", published_rules, corpus, 20),
            (f"a sample of circuit cores over {WIDE}", circuit_cores, corpus),
        ]
    jobs += [(f"formula cores of {n}", formula_cores, n) for n in (60, 200, 1000)]
    jobs += [(f"bushy AND/OR trees of {n}", bushy_trees, n) for n in (30, 60)]
    jobs += [(f"thresholds of {n}", thresholds, n) for n in (60, 100)]
    jobs += [("nested rules of 3,000", nested, 3000), ("compare 100 (a mean, not a median)", comparison, 100)]
    print(f"{'':36}{'functions':>10}{'proven':>8}{'total s':>9}{'median ms':>11}{'worst s':>9}{'peak MB':>9}")
    for label, prepare, *arguments in jobs:
        run = measure(prepare, *arguments)
        if run.answer:
            seconds, proven = zip(*run.answer, strict=True)
            print(
                f"{label:36}{len(seconds):10}{sum(proven):8}{sum(seconds):9.1f}"
                f"{1000 * median(seconds):11.3f}{max(seconds):9.1f}{run.peak_mb:9.0f}",
                flush=True,
            )
    report_budgets()
