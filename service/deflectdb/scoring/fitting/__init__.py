"""What is fitted to the ratios: calibrations, and prediction ranges."""
