"""What one gauge tells of another."""
