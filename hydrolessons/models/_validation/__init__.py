"""Are the traces like the record?"""
