"""The stages that models are built from: transform, seasons and dependence."""
