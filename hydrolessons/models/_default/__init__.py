"""The default models: normal scores for months, and borrowed shapes for days."""
