"""What a session asks and what its result means, in words that every front end shares.

Start at `summary`, which counts. `outcome`, `guarantee`, `spending` and `changes` put those counts
and the result into sentences. `prompts` and `scale` word the question, and `templates` offers these
to pages, the report and mail. A function that takes a `Voice` speaks its language.
"""
