"""Choose a fair committee, or projects within a budget, from rankings and a few questions."""
