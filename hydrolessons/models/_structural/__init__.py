"""The structural model, which fits the stages one after another."""
