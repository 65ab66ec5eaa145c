"""Find the rules that are worth a closer look: by a beam search over trees, and one over truth tables."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from heapq import nlargest, nsmallest
from itertools import combinations
from math import comb, log
from operator import itemgetter, xor
from typing import NamedTuple, TypeAlias

from .data import Pair, log_binomial
from .rules import MAX_INPUTS, ColumnRule, Sample, table_rule
from .trees import (
    Literal,
    Site,
    Tree,
    nested_tree,
    sites,
    smaller_trees,
    tree_columns,
    tree_length,
    tree_ones,
    tree_rule,
)

# The judge gets so many of the shortest descriptions. That is generous: 5 give the same figures.
_SHORTLIST = 40
# It also gets so many of each size, and so many that lack each input of a favourite. An input's evidence is a
# comparison with the best rule without it, so such a rule must be on the list.
_RUNNERS_UP = 3

# So many trees of each size are followed up. A beam of 2 loses one rule, and one of 12 gains none in more
# than twice the time.
_BEAM = 6
# A tree is not followed if its promise is this much worse than the best of its size, which makes it e^30
# times less probable. Following those too gains nothing.
_HOPELESS = 30
# The next three keep the search going where adding one literal does not pay at once. They serve rare rules:
# without any one of them, at most one of the planted rules is lost.
_LOOKAHEAD = 2  # sizes of tree that are tried beyond the most promising
_PURSUIT = 4  # literals that may be added to a favourite before one of them pays
_RARE = 0.15  # an output in less than this share of the rows may come from a wide gate; 3 inputs give 1/8
_HIDDEN_SIZE = 8  # the most inputs of such a gate, which gives its rare output in one row of 256

# So many sets of columns of each size are followed up. Beams of 1 and of 8 give the same figures.
_TABLE_BEAM = 4
# The search for a table ends at one of these sizes. A table of 7 inputs would take 128 bits to describe,
# which few data can repay.
_TABLE_SIZES = range(4, 7)
# This is the length of saying that a rule is given as a table, and not as a tree. It is a prior, like those
# on the shape of a tree. At 0, 76 rules are exact.
_TABLE = 2.0
# All sets of up to so many columns are tried as an exclusive or. Without that, only 65 rules are exact.
_PARITY_SIZE = 4
# The work for one size is bounded, in rows times sets. This allows the triples of 100 columns on 1,000 rows,
# which take 0.05 s.
_PARITY_WORK = 250_000_000
_PARITY_OVERHEAD = 500  # turning to another set counts as so many rows
_PARITY_ROWS = 2000  # if all rows would be too much work, the first ones serve, but never fewer than this

Rating: TypeAlias = Callable[[int, int], float]  # of a move that mends so many rows and spoils so many
Columns: TypeAlias = tuple[int, ...]


class Candidate(NamedTuple):
    rule: ColumnRule
    length: float  # of the rule's description
    tree: Tree | None  # that the length is for, if it is not for a table


class _Scored(NamedTuple):
    total: float  # the length of the rule and its misfits
    length: float
    inputs: frozenset[int]


class CandidateSearch:
    """The candidates for one target. An ``incumbent`` is on every shortlist, and so is `keeping`.

    Unless it is ``thorough``, the search covers only single literals and what it is told to look around.
    """

    def __init__(self, sample: Sample, incumbent: Candidate | None = None, thorough: bool = True) -> None:
        self._trees, self._tables = _TreeSearch(sample), _TableSearch(sample)
        self._incumbent = incumbent
        self._favourites: set[int] = set()  # the inputs of the candidates that were looked around
        # In a time series, this is the rule by which the target keeps its value.
        self.keeping = None if sample.own is None else self._trees.candidate(Literal(sample.own, 1))
        if incumbent:
            self.look_around(incumbent)
        if thorough and all(sample.giving):
            self._tables.run(parities=not incumbent)  # which are slow, and were tried when that was chosen
            self._trees.run(filter(None, map(nested_tree, self._tables.found)))

    def look_around(self, candidate: Candidate) -> None:
        """Add the rules that differ from one by an input more, an input less, or another input."""
        self._favourites.update(candidate.rule.inputs)
        if candidate.tree is not None:
            for tree in (candidate.tree, *smaller_trees(candidate.tree)):
                self._trees.follow(tree)
            self._trees.pursue(candidate.tree)
        elif inputs := candidate.rule.inputs:
            for columns in (inputs, *combinations(inputs, len(inputs) - 1)):
                self._tables.follow(columns)

    def shortlist(self) -> list[Candidate]:
        """Return the best rules, and the best of every size, each with its shortest description."""
        scored: list[tuple[Tree | ColumnRule, _Scored]] = [
            *self._trees.found.items(),
            *self._tables.found.items(),
        ]
        scored.sort(key=lambda item: (round(item[1].total, 9), sorted(item[1].inputs)))
        chosen: dict[ColumnRule, Candidate] = {}
        sizes, lacking = Counter[int](), Counter[int]()
        wanted = set(self._favourites)
        for form, (_, length, inputs) in scored:
            if len(chosen) < _SHORTLIST or sizes[len(inputs)] < _RUNNERS_UP or wanted - inputs:
                rule, tree = (form, None) if isinstance(form, ColumnRule) else (tree_rule(form), form)
                if rule not in chosen:
                    chosen[rule] = Candidate(rule, length, tree)
                    sizes[len(inputs)] += 1
                    lacking.update(wanted - inputs)
                    wanted = {column for column in wanted if lacking[column] < _RUNNERS_UP}
        for candidate in filter(None, (self._incumbent, self.keeping)):
            chosen.setdefault(candidate.rule, candidate)
        return list(chosen.values())


class _TreeSearch:
    """A beam search over trees, which adds or drops one literal at a time.

    A tree's *promise* is its own length plus the `Sample.mixture_length` of the two groups into which it
    splits the rows. The search follows the least promise, since that falls sooner than the number of misfits.
    """

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self.found: dict[Tree, _Scored] = {}
        # By size and by the rows that give 1, the most promising tree. Others would only crowd the beam.
        self._promising: dict[int, dict[int, tuple[float, Tree]]] = defaultdict(dict)
        self._followed: set[Tree] = set()
        self._grow([Site(1, sample.rows, lambda literal: literal)], range(len(sample.having)), 0)

    def run(self, seeds: Iterable[Tree]) -> None:
        """Follow the most promising trees of each size, until that brings no new one among them."""
        for seed in seeds:
            self._add(seed)
        size = 1
        while self.found:
            beam = nsmallest(_BEAM, self._promising[size].values(), key=itemgetter(0))
            hopeful = (tree for promise, tree in beam if size == 1 or promise < beam[0][0] + _HOPELESS)
            if fresh := [tree for tree in hopeful if tree not in self._followed]:
                for tree in fresh:
                    self.follow(tree)
                size = max(size - 1, 1)
            elif size + 1 < self._last_size():
                size += 1
            else:
                self.pursue(min(self.found, key=lambda tree: self.found[tree].total))
                return

    def candidate(self, tree: Tree) -> Candidate:
        self._add(tree)
        return Candidate(tree_rule(tree), self.found[tree].length, tree)

    def _last_size(self) -> int:
        promise, size = min(
            (each[0], size) for size, trees in self._promising.items() for each in trees.values()
        )
        sample = self.sample
        # Among the noise, a wide gate says next to nothing until most of its inputs are there.
        is_hidden = (
            promise > sample.mixture_length(*sample.totals) and min(sample.totals) < _RARE * sample.count
        )
        return max(size + _LOOKAHEAD, _HIDDEN_SIZE * is_hidden)

    def follow(self, tree: Tree) -> None:
        if tree in self._followed:
            return
        self._followed.add(tree)
        for each in (tree, *smaller_trees(tree)):
            self._add(each)
        ones = tree_ones(tree, self.sample.having) & self.sample.rows
        self._grow(self._sites(tree), self._open_columns(tree), ones)

    def pursue(self, tree: Tree) -> None:
        """Add the literal that best sorts the misfits from the other rows of a site, and so on.

        The beam passes over it if it spoils as many rows as it mends, though the next may put that right.
        """
        for _ in range(_PURSUIT):
            used = set(tree_columns(tree))
            columns = [column for column in self._open_columns(tree) if column not in used]
            moves = self._best_moves(1, self._sites(tree), columns, self._sorting)
            if not moves or moves[0][0] > -log(len(self.sample.having)):  # no more than some column would
                return
            self.follow(tree := moves[0][1])

    def _sites(self, tree: Tree) -> list[Site]:
        is_full = len(tree_columns(tree)) >= MAX_INPUTS
        return [] if is_full else list(sites(tree, self.sample.having, self.sample.rows))

    def _open_columns(self, tree: Tree) -> Sequence[int]:
        inputs = set(tree_columns(tree))
        return range(len(self.sample.having)) if len(inputs) < self.sample.max_inputs else sorted(inputs)

    def _grow(self, places: list[Site], columns: Sequence[int], ones: int) -> None:
        for _, tree in self._best_moves(_BEAM, places, columns, partial(self._promise, ones)):
            self._add(tree)

    def _promise(self, ones: int, site: Site) -> Rating:
        """Rate a move by the length of the outputs, split by what the new tree gives."""
        sample, length = self.sample, self.sample.mixture_length
        given = ones if site.output else ~ones  # the rows to which the tree gives that output already
        right, wrong = ((given & sample.giving[each]).bit_count() for each in (site.output, 1 - site.output))
        missed, spared = sample.totals[site.output] - right, sample.totals[1 - site.output] - wrong
        return lambda mended, spoilt: (
            length(right + mended, wrong + spoilt) + length(missed - mended, spared - spoilt)
        )

    def _sorting(self, site: Site) -> Rating:
        """Rate a move by the change in the length of the site's outputs, if the literal splits them."""
        length = self.sample.mixture_length
        wrong, right = (
            (site.rows & self.sample.giving[each]).bit_count() for each in (site.output, 1 - site.output)
        )
        whole = length(wrong, right)
        return lambda mended, spoilt: length(mended, spoilt) + length(wrong - mended, right - spoilt) - whole

    def _best_moves(
        self, count: int, places: list[Site], columns: Sequence[int], rating: Callable[[Site], Rating]
    ) -> list[tuple[float, Tree]]:
        """Try each literal at each site where it mends at least its share of the misfits."""
        sample, moves = self.sample, []
        sample.deadline.check()
        for place, site in enumerate(places):
            mendable, spoilable = (site.rows & sample.giving[each] for each in (site.output, 1 - site.output))
            most_mended, most_spoilt, rate = mendable.bit_count(), spoilable.bit_count(), rating(site)
            for column in columns if mendable else ():
                on = sample.having[column][1]
                mended, spoilt = (mendable & on).bit_count(), (spoilable & on).bit_count()
                excess = mended * most_spoilt - spoilt * most_mended
                if excess >= 0 and mended:
                    moves.append((rate(mended, spoilt), column, site.output, place))
                if excess <= 0 and mended < most_mended:
                    moves.append(
                        (rate(most_mended - mended, most_spoilt - spoilt), column, 1 - site.output, place)
                    )
        return [
            (score, places[place].put(Literal(column, value)))
            for score, column, value, place in nsmallest(count, moves)
        ]

    def _add(self, tree: Tree) -> None:
        if tree in self.found:
            return
        sample, uses = self.sample, tree_columns(tree)
        ones, inputs = tree_ones(tree, sample.having) & sample.rows, frozenset(uses)
        length = sample.penalty(len(inputs)) + tree_length(tree, len(sample.having))
        wrong, right = ((ones & rows).bit_count() for rows in sample.giving)
        spared, missed = sample.totals[0] - wrong, sample.totals[1] - right
        self.found[tree] = _Scored(length + sample.misfits_length(wrong + missed), length, inputs)
        promise = length + sample.mixture_length(wrong, right) + sample.mixture_length(spared, missed)
        peers = self._promising[len(uses)]
        if ones not in peers or promise < peers[ones][0]:
            peers[ones] = promise, tree


class _TableSearch:
    """A beam search over sets of columns, which adds one at a time, and fills each truth table by vote."""

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self.found: dict[ColumnRule, _Scored] = {}
        self._promise: dict[Columns, float] = {}
        self._add(())

    def run(self, parities: bool) -> None:
        beams: list[list[Columns]] = [[()]]  # by size
        for size in range(1, min(self.sample.max_inputs, _TABLE_SIZES[-1]) + 1):
            sets = {larger for columns in beams[-1] for larger in self.follow(columns)}
            if parities and size > 1:
                sets.update(self._with_parity((), size))
                for columns in beams[-2][:1]:  # an exclusive or below other inputs
                    sets.update(self._with_parity(columns, 2) if columns else ())
            beams.append(nsmallest(_TABLE_BEAM, sorted(sets), key=self._add))
            best = min(self._promise, key=self._promise.__getitem__)
            if size in _TABLE_SIZES and len(best) < size - 1:
                return

    def follow(self, columns: Columns) -> list[Columns]:
        """Add a set of columns and the most promising sets of one more, and return those."""
        sample = self.sample
        sample.deadline.check()
        self._add(columns)
        if len(columns) >= min(sample.max_inputs, _TABLE_SIZES[-1]):
            return []
        mixed = [(*cell, *map(int.bit_count, cell)) for cell in self._cells(columns) if all(cell)]

        def promise(column: int) -> float:
            on, length = sample.having[column][1], 0.0
            for zeros, ones, all_zeros, all_ones in mixed:
                z, o = (zeros & on).bit_count(), (ones & on).bit_count()
                length += sample.mixture_length(z, o) + sample.mixture_length(all_zeros - z, all_ones - o)
            return length

        others = (column for column in range(len(sample.having)) if column not in columns)
        sets = [tuple(sorted((*columns, column))) for column in nsmallest(_TABLE_BEAM, others, key=promise)]
        return sorted(sets, key=self._add)

    def _cells(self, columns: Iterable[int]) -> list[Pair]:
        """Split the rows with each output by the rows of a truth table."""
        cells = [self.sample.giving]
        for column in columns:
            cells = [
                (zeros & rows, ones & rows) for zeros, ones in cells for rows in self.sample.having[column]
            ]
        return cells

    def _add(self, columns: Columns) -> float:
        """Return the promise of a set of columns. A tied vote goes to the commoner output."""
        if columns not in self._promise:
            sample, n = self.sample, len(self.sample.having)
            votes = [(zeros.bit_count(), ones.bit_count()) for zeros, ones in self._cells(columns)]
            commoner = sample.totals[1] > sample.totals[0]
            table = sum((ones + commoner > zeros) << row for row, (zeros, ones) in enumerate(votes))
            rule = table_rule(columns, table)
            k = len(rule.inputs)
            length = sample.penalty(k) + _TABLE + log_binomial(n, k) + 2**k * log(2) if k else 0
            total = length + sample.misfits_length(sum(map(min, votes)))
            self.found[rule] = _Scored(total, length, frozenset(rule.inputs))
            outputs = sum(sample.mixture_length(*each) for each in votes)
            self._promise[columns] = log_binomial(n, len(columns)) + outputs
        return self._promise[columns]

    def _with_parity(self, given: Columns, count: int) -> list[Columns]:
        """Add the columns whose exclusive or says most about the output where the given ones say least.

        A search by single columns misses them, since no part of them need say anything.
        """
        sample = self.sample
        free = [column for column in range(len(sample.having)) if column not in given]
        if count > min(_PARITY_SIZE, len(free)):
            return []
        affordable = _PARITY_WORK // comb(len(free), count) - _PARITY_OVERHEAD
        if affordable < min(sample.count, _PARITY_ROWS):
            return []
        cell = max(self._cells(given), key=lambda cell: min(map(int.bit_count, cell)))
        zeros, ones = (rows & (1 << min(affordable, rows.bit_length())) - 1 for rows in cell)
        columns = [sample.having[column][1] & (zeros | ones) for column in free]
        total = (zeros | ones).bit_count()
        best = []
        for first in combinations(range(len(free) - 1), count - 1):
            parity, start = reduce(xor, [columns[i] for i in first], ones), first[-1] + 1
            excess = [abs(2 * (parity ^ each).bit_count() - total) for each in columns[start:]]
            best.append((most := max(excess), (*first, start + excess.index(most))))
        return [
            tuple(sorted([*given, *(free[i] for i in found)])) for _, found in nlargest(_TABLE_BEAM, best)
        ]
