"""The deepest function that agrees with partial data. docs/fitting.md argues why it is the deepest."""
