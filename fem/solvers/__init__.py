"""Linear solvers. No other package names a solver library."""
