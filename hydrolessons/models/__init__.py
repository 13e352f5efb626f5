"""Models that are fitted to a record and then generate."""
