"""The front end for mumax3's scripts.

`language` reads and checks a script, and knows no physics. `builtins` holds its names, which act
on a `World`. `running` builds the solver from that, and `output` writes what comes out.
"""
