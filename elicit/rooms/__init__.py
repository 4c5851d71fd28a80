"""A session as a room meets it: links, codes, and a result that may be held back.

Start at `room`.
"""
