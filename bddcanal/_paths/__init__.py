"""Average path length: in a given order, and the least over all orders."""
