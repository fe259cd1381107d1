"""What analyses return, and what is derived from it."""
