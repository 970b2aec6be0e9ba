"""The mathematics. Nothing here knows of files or of the server."""
