"""Energy minimisation: preconditioned L-BFGS on the spheres, with a check for saddles."""
