"""Where a sheet's table is, what its columns and units are, and which of them are wanted."""
