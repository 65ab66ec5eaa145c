"""Whole models: null models, Derrida curves, and what stands out in one."""
