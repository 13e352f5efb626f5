"""What the known values say of the unknown: forecasts and filled gaps."""
