"""What a session needs to be served: links, codes, drafts, and a result that may be held back.

Start at `room`. `registry` finds the room for a link, and `scheduler` takes the steps that are due.
"""
