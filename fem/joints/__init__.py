"""Joints between timber parts."""
