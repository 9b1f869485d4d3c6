"""From ratios to a ranking: statistics, order, bootstrap, influence and verdict."""
