"""The models of the source texts."""
