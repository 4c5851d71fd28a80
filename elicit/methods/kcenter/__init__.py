"""The k-center methods: `fair3` and `fair5`, and `kcenter2` and `kcenter4`, which they build on.

"The article" here is Gadekar, Gionis, Thejaswi and Tu, "Fair Committee Selection under Ordinal
Preferences and Limited Cardinal Information". The two methods without quotas are by Burkhardt et
al. Every factor needs the distances to be a metric. docs/paper.md says where we depart from the
text.

Start at `algorithms`. `method` fits them to a session.
"""
