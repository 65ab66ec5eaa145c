"""The paper: He and Macauley, "Stratification and enumeration of Boolean functions by canalizing depth".

``definitions``    canalizing functions and depth (Sections 2 and 3)
``peeling``        the layers, found by taking cofactors (Section 4)
``peeled``         what that has shown of one rule, on a diagram or without one
``decomposition``  the layers and the core, which are unique (Theorem 4.5)
``monomial_form``  the same, written as a polynomial

Its counts (Section 5) are in ``_ensembles/counting``.
"""
