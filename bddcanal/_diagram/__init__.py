"""The reduced ordered decision diagram as a flat array, and what is computed on it with no manager."""
