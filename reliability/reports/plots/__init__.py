"""Chart blocks as vector pictures, drawn by Matplotlib."""
