"""Speed and memory, as ratios within one run, on seeded synthetic data. Run with `make bench`."""
