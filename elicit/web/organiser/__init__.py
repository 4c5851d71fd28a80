"""The organiser's pages. They are in English, like the messages that they show.

Start at `overview`, the page from which a session is run. `setup` holds the form of a new session.
"""
