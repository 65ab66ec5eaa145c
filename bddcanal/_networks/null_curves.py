"""The Derrida curves of a model's null models, for a figure: their mean, and the range that holds 95%.

A curve is linear in the *spectrum* of a model, the sum of its nodes' Fourier weights by degree. So we take
some spectra of each class of rules, and add them up at random. All of this is in floats, and needs NumPy,
which comes with matplotlib.
"""

from functools import cache, lru_cache
from math import comb, sqrt
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._diagram.graph import Graph
from .._measures.fourier import whole_weights
from .boundaries import draw_outline, ignored_inputs, is_dense
from .comparison import Comparison, Replaced, Rules
from .rule_classes import RuleClass

Floats: TypeAlias = NDArray[np.float64]

_MAX_DISTANCES = 500  # of a larger model, the curves are given at so many distances
_MODELS = 1000  # sums of spectra, for the range
_SAMPLES = 100  # spectra for each rule
_ALL_SAMPLES = 8000  # for all rules together, of which each class gets its share
_MIN_SAMPLES, _MAX_SAMPLES = 30, 500  # for one class
_MAX_TABLE = 9  # inputs, up to which a product with the Hadamard matrix is the quickest way to a spectrum
_MAX_TERMS = 8  # more rules of one class are represented by so many, with their deviations scaled up
_MAX_DRAWN = 4  # inputs, above which the spectrum of a random table of one bias is approximated
_MAX_NOISY = 40  # inputs, above which the spectrum of a rule of one bias is as good as its mean


class Curves(NamedTuple):
    flipped: list[int]
    model: list[float]
    mean: list[float]
    low: list[float]
    high: list[float]


def null_curves(rules: Rules, comparison: Comparison, generator: Random) -> Curves:
    degrees = 1 + max((graph.levels for graph in rules.graphs), default=1)
    own = np.zeros(degrees)
    own[1] = rules.inputs
    for graph, times in rules.graphs.items():
        own[: graph.levels + 1] += times * _spectrum(graph)
    mean, deviations = own.copy(), np.zeros((_MODELS, degrees))
    noise = np.random.default_rng(generator.getrandbits(64))
    per_rule = min(_SAMPLES, _ALL_SAMPLES / max(comparison.varying, 1))
    for replaced in comparison.replaced:
        count, end = replaced.graphs.total(), replaced.kind.n + 1
        spectra = _sample(replaced.kind, round(per_rule * count), generator, noise)
        centre = _mean_spectrum(replaced, spectra)
        mean[:end] += sum(times * (centre - _spectrum(graph)) for graph, times in replaced.graphs.items())
        terms = min(count, _MAX_TERMS)
        scale = count / terms
        if terms < count:  # scaling would magnify the sample's own error, which widens the range instead
            centre = spectra.mean(axis=0)
            scale *= 1 if replaced.kind.keeps_only_bias else 1 + count / len(spectra)
        picked = (spectra - centre)[noise.integers(len(spectra), size=(terms, _MODELS))]
        deviations[:, :end] += picked.sum(axis=0) * sqrt(scale)
    flipped = np.unique([1, *np.linspace(0, rules.nodes, min(rules.nodes + 1, _MAX_DISTANCES)).round()])
    differing = _chances_to_differ(degrees, flipped, rules.nodes)
    low, high = np.quantile((mean + deviations) @ differing, [0.025, 0.975], axis=0)
    low[1], high[1] = comparison.low, comparison.high  # known more precisely
    curves = own @ differing, mean @ differing, low, high
    return Curves(flipped.astype(int).tolist(), *(curve.tolist() for curve in curves))


@lru_cache(maxsize=2**16)
def _spectrum(graph: Graph) -> Floats:
    if graph.levels > _MAX_TABLE:
        return np.array([weight / 4**graph.levels for weight in whole_weights(graph)])
    transform, degrees, columns = _hadamard(graph.levels)
    tables = [np.zeros(len(degrees), bool), np.ones(len(degrees), bool)]
    for level, low, high in graph.nodes()[2:]:
        tables.append(np.where(columns[level], tables[high], tables[low]))
    return np.bincount(degrees, (transform @ (1 - 2 * tables[graph.root])) ** 2).astype(np.float64)


@cache
def _hadamard(n: int) -> tuple[Floats, NDArray[np.int_], NDArray[np.bool_]]:
    """Return the matrix from a table to its Fourier coefficients, their degrees, and the inputs' columns."""
    columns = np.arange(2**n) >> np.arange(n)[:, None] & 1
    return (-1.0) ** (columns.T @ columns) / 2**n, columns.sum(axis=0), columns == 1


def _sample(kind: RuleClass, wanted: int, generator: Random, noise: np.random.Generator) -> Floats:
    """Return the spectra of random members of a class, one to a row."""
    # With only the bias kept, the mean is known, and the sample has only to show the spread.
    count = min(max(wanted, _MIN_SAMPLES), _SAMPLES if kind.keeps_only_bias else _MAX_SAMPLES)
    if kind.weight is not None and not kind.read_once and not 2 < kind.n <= _MAX_NOISY:
        count = 1  # the members' spectra are all alike
    if is_dense(kind) or (kind.keeps_only_bias and kind.n > _MAX_DRAWN):
        return np.array([_rough_spectrum(kind, generator, noise) for _ in range(count)])
    return np.array([_spectrum(kind.draw(generator)) for _ in range(count)])


def _rough_spectrum(kind: RuleClass, generator: Random, noise: np.random.Generator) -> Floats:
    """Take the Fourier coefficients of the core as independent and normal, apart from the sum of squares."""
    m, (outputs, weight) = kind.inner, draw_outline(kind, generator)
    bias = weight / 2**m
    shares = _shares_of_sets(m)[1:]
    if m <= _MAX_NOISY:
        shares = noise.dirichlet(shares * (2**m - 1) / 2)
    spectrum = np.array([0, *4 * bias * (1 - bias) * shares])
    for output in reversed(outputs):  # an AND with a literal, of the function or its negation
        spectrum[0] = 4 * (bias - output) ** 2
        spectrum = np.convolve(spectrum, [0.25, 0.25])
        bias = (bias + output) / 2
    spectrum[0] = (1 - 2 * bias) ** 2
    return spectrum


@cache
def _shares_of_sets(m: int) -> Floats:
    """Return the share of each size among the sets of m inputs that are not empty."""
    return np.array([0, *(comb(m, size) / (2**m - 1) for size in range(1, m + 1))])


def _mean_spectrum(replaced: Replaced, spectra: Floats) -> Floats:
    """Return the mean weights of a class. That of degree 0 has no effect on a curve, and may be left out."""
    kind = replaced.kind
    n, weight = kind.n, kind.weight
    if weight is not None and kind.keeps_only_bias:  # all sets of inputs have the same mean weight
        shares = np.zeros(n + 1)
        for j, factor in ignored_inputs(n, weight):
            shares[: n - j + 1] += float(factor) * _shares_of_sets(n - j)
        return shares * float(4 * weight * (2**n - weight) / 4**n)
    # The mean sensitivity is known, so regression on it takes most of the sampling error out of the mean.
    mean: Floats = spectra.mean(axis=0)
    errors = spectra @ np.arange(n + 1) - replaced.sensitivity
    if errors.std() > 1e-12:
        mean -= (errors - errors.mean()) @ spectra / len(errors) / errors.var() * errors.mean()
    return mean


def _chances_to_differ(degrees: int, flipped: Floats, nodes: int) -> Floats:
    """Return the chance that the parity of d given nodes changes, by d and by the number of nodes flipped.

    The mean signs are Krawtchouk polynomials. Their recurrence is stable up to half of the nodes, and from
    there on a set is replaced by its complement.
    """
    signs = [np.ones(len(flipped))]
    for d in range(1, degrees):
        if 2 * d > nodes:
            signs.append((-1) ** flipped * signs[nodes - d])
        else:
            signs.append(
                ((nodes - 2 * flipped) * signs[-1] - (d - 1) * signs[max(d - 2, 0)]) / (nodes - d + 1)
            )
    return (1 - np.array(signs)) / 2
