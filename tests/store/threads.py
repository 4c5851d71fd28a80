import threading
from contextlib import contextmanager


@contextmanager
def no_thread_left():
    """Every connection's thread that starts in the block must end."""
    before = set(threading.enumerate())
    yield
    for thread in set(threading.enumerate()) - before:
        if thread.name == "elicit-sqlite":
            thread.join(30)
            assert not thread.is_alive()
