"""The event loop, compiled by Numba. `state` says what it works on, and `loop` is the place to start reading."""
