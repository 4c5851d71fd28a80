"""Plain data and its checks: what is to be decided, and its result. Start at `problem`."""
