"""Memory: correlograms, spectra and Markov chains."""
