"""Reduced ordered decision diagrams: built by dd, then kept and analysed as flat arrays."""
