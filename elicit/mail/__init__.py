"""Mail for a session over days, through the organiser's own SMTP server.

`office` is what an organiser asks for: start there. `errands` says who is owed which mail,
`letters` writes it, and the `postman` takes it from the outbox to the `relay`.
"""
