"""Floats taken as the rational numbers that they are, and worked on in as many bits as it takes.

More bits remove the round-off of a method, but not that of the data: a mode that was hidden before its model was
rounded is very faintly there afterwards. So each computation also runs on copies of the data whose last digits are
shaken, and a number counts as zero if it is no larger than what a small change of the data does to it.
"""
