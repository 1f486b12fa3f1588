"""What a student writes on a blackboard, rewritten as the plain text that a problem reads.

A spelling never has a verdict of its own making: it becomes a plain answer, and gets the verdict of that.
"""
