"""What a script leaves in its folder, in the forms that mumax3 has."""
