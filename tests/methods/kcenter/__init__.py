KCENTER_METHODS = ("kcenter2", "kcenter4", "fair3", "fair5")
