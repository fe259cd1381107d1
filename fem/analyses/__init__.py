"""Analyses: each takes a model and gives a result."""
