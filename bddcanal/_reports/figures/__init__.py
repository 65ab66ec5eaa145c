"""Results as pictures: plots by matplotlib, and drawings by Graphviz."""
