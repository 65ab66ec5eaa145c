"""The output columns of a rule and of a regulator, each declared once."""
