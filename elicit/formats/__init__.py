"""Readers for the files that people bring, and writers for what they take away."""
