"""Model files to Models. Each reader turns text into a Source; see docs/formats.md."""
