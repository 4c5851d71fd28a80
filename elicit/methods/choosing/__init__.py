"""What to select, given what is proven and what is guessed.

Start at `state`. It leaves equally good selections to `tiebreak`, which leaves unused seats and
money to `leftovers`.
"""
