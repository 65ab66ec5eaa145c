"""Rules from partial and noisy data, and how much of them the data show.

There are three methods, and `fit` puts the `result` of each together.

- Exact rows give the `deepest` function that agrees with them. `support` then cuts it down to the variables
  that the rows need.
- With a number as the tolerance, `misfits` first overrules some outputs. The corrected rows count as exact.
- With ``"auto"``, the rule with the minimum description length wins. `rules` defines those lengths, `search`
  proposes `trees` and truth tables, and `selection` judges them. In a time series, `network` chooses all
  rules together, from `beliefs` about the true values behind the noise.

Before any of them, the `replicates` of a time series are merged.

The figures beside the constants of ``"auto"`` come from ``python -m benchmarks --only constants``, which
changes one constant at a time. With none changed, 74 of its 120 planted rules come back exactly, there are 6
false inputs, and 2 of 60 tables of pure noise get a rule. A difference of one or two says little.
"""
