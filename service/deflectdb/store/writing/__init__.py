"""What a lab stores: records are prepared before the write lock is taken, then added in sets."""
