"""The algorithms, as coroutines that yield rounds of questions. No I/O, no clock."""
