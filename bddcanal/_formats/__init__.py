"""Model files to Models. ``catalog`` lists the formats, and each reader fills a Source."""
