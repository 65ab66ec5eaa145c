"""Text to and from terms. Nothing here knows about diagrams."""
