"""From a formula to a diagram: by tabulation if it is small, and else in CUDD."""
