"""The nonlinear response of a shear building to a ground motion."""
