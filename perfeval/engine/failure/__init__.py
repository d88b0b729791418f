"""Failures that the model simulates: bars that buckle, shear, the loss of a column's axial strength, and joints."""
