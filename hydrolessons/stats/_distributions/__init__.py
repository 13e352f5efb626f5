"""Probability distributions: fitting them, testing them and drawing from them."""
