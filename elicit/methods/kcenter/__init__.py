"""The methods of Gadekar, Gionis, Thejaswi and Tu, and the two that they build on.

Start at `algorithms`.
"""
