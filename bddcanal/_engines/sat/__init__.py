"""Answers without a diagram. Simulation finds witnesses, and a SAT solver finds the rest, if any."""
