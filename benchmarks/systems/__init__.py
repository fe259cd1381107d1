"""One module for each system. Each has `rows()`, and `python -m benchmarks` finds it by its name."""
