"""What the commands print. Nothing here changes a session."""
