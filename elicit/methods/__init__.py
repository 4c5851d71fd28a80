"""The algorithms, as coroutines that yield rounds of questions. No I/O, no clock.

A method is a function from a `Run` to such a coroutine, which returns a `Result`. `registry.steps`
finds it through its record in `elicit.model.methods`. Nothing is stored between rounds: the method
starts afresh on the answers so far, and the same facts give the same questions.

Each line below may import only those under it, so no proof can rest on a guess.

    registry                      starts a problem's method
    certified, frugal, kcenter    the methods: what to ask next, and when to stop
    run, planning                 what they share: counting, the result, and common questions
    choosing                      the search state, and what to select in it
    guessing                      what the unasked distances probably are
    proof                         bounds on each distance, and on the cost of selections
    solving                       searches and integer programs: who can be reached?
    known, arrays, profile        rankings and answers, as rows and columns

Read `frugal/method.py` first, then `choosing/state.py`.
"""
