"""Reservoirs and droughts."""
