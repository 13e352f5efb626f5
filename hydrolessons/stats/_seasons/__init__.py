"""The seasonal cycle: Fourier series, and which of its harmonics are real."""
