"""Comparisons with published results, closed forms and other solvers."""
