"""Results in words and aligned tables, for a terminal."""
