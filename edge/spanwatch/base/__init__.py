"""What every other package shares: errors, times, arrays, kernels and files."""
