"""From a formula to a diagram, by tabulation or in a manager, or to an answer by simulation and SAT."""
