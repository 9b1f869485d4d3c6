"""From readings to statistics: envelope, window, levels, ratios. Arrays in, arrays out."""
