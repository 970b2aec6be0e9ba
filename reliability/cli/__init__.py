"""The `bathtub` command."""
