"""Netlists of gates. Their targets are the outputs and the latches."""
