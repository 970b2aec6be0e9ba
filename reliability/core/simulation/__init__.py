"""Operation, maintenance and repair, event by event."""
