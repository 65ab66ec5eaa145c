from collections import Counter
from random import Random

import pytest
from scipy.stats import chisquare

import oracle
from bddcanal._diagram.probability import reach
from bddcanal._ensembles.classes import FunctionClass
from bddcanal._ensembles.monotone import count_monotone, uniform_monotone
from monotone_oracle import monotone_tables


def by_weight(n, essential):
    classes = [FunctionClass(n, k, None, essential) for k in range(n + 1)]
    return [sum(count_monotone(chosen, weight) for chosen in classes) for weight in range(2**n + 1)]


def test_published_totals():
    assert [sum(by_weight(n, False)) for n in range(7)] == [2, 3, 6, 20, 168, 7581, 7828354]  # Dedekind's
    assert [sum(by_weight(n, True)) for n in range(2, 7)] == [2, 9, 114, 6894, 7785062]
    assert [count_monotone(FunctionClass(5, k, None, True), 11) for k in range(6)] == [322, 5, 0, 0, 0, 60]


@pytest.mark.parametrize("essential", [False, True])
def test_counts_against_the_tables_of_four_variables(essential):
    tables = [table for table in monotone_tables(4) if len(oracle.essential(table)) == 4 or not essential]
    found = Counter((oracle.depth(table), sum(table)) for table in tables)
    counts = {
        (k, w): count_monotone(FunctionClass(4, k, None, essential), w) for k in range(5) for w in range(17)
    }
    assert +Counter(counts) == found


def test_the_weights_of_free_draws_follow_the_counts():
    generator = Random(0)
    graphs = [
        uniform_monotone("abcdef", None, generator, essential=True, core=False).graph for _ in range(2000)
    ]
    found, expected = Counter(), Counter()
    for weight, count in enumerate(by_weight(6, True)):
        expected[min(max(weight, 20), 44)] += 2000 * count / 7785062
    found.update(min(max(reach(graph)[1], 20), 44) for graph in graphs)
    assert chisquare([found[weight] for weight in expected], list(expected.values())).pvalue > 1e-3
