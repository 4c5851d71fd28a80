"""What the answers prove. Nothing here rests on a guess.

`bounds` brackets each distance, through `chain` if distances are mutual. `feasible` finds the least
cost of any selection under such a table. `contenders` finds the options that can be selected
without leaving more people out.
"""
