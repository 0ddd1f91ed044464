"""What procedures work with: conditions on each capability, and the checks that judge them.

These classes are handed to users' procedures, so their public members are a promise. What they need of one another,
and procedures must not use, starts with an underscore.
"""
