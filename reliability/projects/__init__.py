"""Projects and what they hold. Pages and the API both go through `services`."""
