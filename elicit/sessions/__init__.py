"""Stored sessions: the I/O around the rules of `elicit.log`. Start at `session`.

`database` opens them, `journal` keeps each in step with the store, and `compute` runs its method.
`in_memory` runs a method with no store at all.
"""
