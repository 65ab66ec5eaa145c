"""Results as tables, words, plots and drawings."""
