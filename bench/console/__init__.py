"""What the technician sees and types."""
