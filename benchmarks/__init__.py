"""Measurements of questions, cost, time and memory on generated groups."""
