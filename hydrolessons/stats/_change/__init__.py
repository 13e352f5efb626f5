"""Is the record stationary? Tests for a trend and for a jump."""
