"""Mail for a session over days, through the organiser's own SMTP server.

`service` is what an organiser asks for: start there. `due` says who is owed which mail, `compose`
writes it, and `sender` takes it from the outbox to the server, through `smtp`.
"""
