"""Mail for a session over days, through the organiser's own SMTP server.

`mail_service` is what an organiser asks for: start there. `keys` says who is owed which mail,
`letters` writes it, and the `sender` takes it from the outbox to the `smtp`.
"""
