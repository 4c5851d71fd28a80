"""Searches and integer programs over selections. They know nothing of distances or questions.

Start at `covering`, which asks how many people a selection can reach. It finds selections by
`local_search`, and proves bounds by `solver` (over `highs`) or by `duals`. `enumeration` lists all
the selections where they are few. All of these read the limits as `constraints`, and `clashes`
explains limits that cannot be met.

Throughout, a selection misses a person if it holds no option within their `reach`.
"""
