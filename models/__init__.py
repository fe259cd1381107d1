"""Structures that are ready to run. They use N, mm, MPa, tonne, second and degrees."""
