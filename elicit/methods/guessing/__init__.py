"""Guesses at the distances that nobody has given. They steer; no proof rests on them.

`beliefs` and `curves` each give a distribution for every distance: the first for `certified`, the
second for `frugal`. `scenarios` draws tables from either. For mutual distances, `maps` guesses them
from the rankings, and `estimates` bends that guess to the answers.
"""
