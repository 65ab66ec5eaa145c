"""Diagrams written out as text: rules, polynomials, drawings and typeset formulas."""
