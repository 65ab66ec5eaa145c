"""Random functions of a given depth."""
