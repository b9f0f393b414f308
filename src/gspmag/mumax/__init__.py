"""The front end for mumax3's scripts. `language` reads them, and `builtins` holds their names."""
