"""Rules from partial and noisy data, and how much of them the data show.

`fit` puts a `result` together. Exact rows give the `deepest` function and its `support`. A number as the
tolerance first overrules some `misfits`. With ``"auto"``, a `search` over `trees` and tables proposes `rules`
for `selection`, and in a time series `network` chooses them together, on `beliefs` about the true values.
"""
