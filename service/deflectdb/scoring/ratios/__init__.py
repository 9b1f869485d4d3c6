"""Many tests as arrays: their windows, and each model's ratio at each point."""
