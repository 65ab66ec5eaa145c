"""Truth tables, look-up tables, and the laboratory data to which rules are fitted."""
