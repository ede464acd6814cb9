"""From the days that were observed to the rate of damage in the time that was not."""
