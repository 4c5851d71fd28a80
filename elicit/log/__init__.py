"""A session's state machine: what has happened, what may happen next, and what a request adds.

Nothing here reads a clock, a file or a database.

Theory of operation
-------------------

A session is a `Setup`, which never changes, and a log of `facts`, which only grows. All else is
worked out from those two by `History`, one fact at a time. It passes through four phases:

    joining ──> ranking <──> asking <──> done

joining   Only a committee has this phase, since its people are its options. Other sessions take
          newcomers while people rank, for as long as `History.joining` is true.
ranking   The last missing ballot closes it, unless joining is open (`History.closes_ranking`).
          The organiser or a deadline may close it sooner, which withdraws the missing.
asking    Rounds of questions. Once nobody is `awaited` the session is `due`, and the method gives
          another round or a result. A latecomer, or someone whose whole ballot was struck, ranks
          meanwhile, and is awaited like an answer.
done      There is a result. Reopening or a correction leads to another, beside the first.

Every change takes the same three steps, which `sessions.journal` runs under the write lock:

1. A *move* looks at the history and returns the facts to add, or raises. The moves are the
   functions of `commands`, `corrections` and `deadlines`. A repeated request adds nothing.
2. `validation` says whether each fact may come next. The moves ask it, and so does the reading of
   a record, which is thereby held to the rules of a live session.
3. Once the facts are committed, `History.apply` gives each its meaning. It checks nothing, so a
   log that an earlier release accepted still opens.

A participant's move must cost the same in a hall as round a table, so it may not copy the history
or go through the people. The organiser's moves may, and `corrections` do both.

`status`, `ballot` and `joining` answer the questions that both front ends have of a history.
"""
