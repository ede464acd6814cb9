"""Sources turn samples and trucks into periods of cycles."""
