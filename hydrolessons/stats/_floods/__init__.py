"""Flood frequency, at one site and in a region."""
