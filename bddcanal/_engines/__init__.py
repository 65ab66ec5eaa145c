"""From a formula to a diagram, by tabulation or in CUDD, or to an answer by simulation and SAT."""
