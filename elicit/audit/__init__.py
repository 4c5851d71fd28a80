"""Check a result from rankings and answers alone, with no code from the methods.

Start at `verify`, which lists the checks. They are in `reach` (the ballots), `bounds` (the
distances) and `bookkeeping` (the log). Each reads a `case`, which gets bounds on the distances from
`tables` and selections from `covering`. Together they make a `verdict`.
"""
