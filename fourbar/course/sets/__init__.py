"""The questions of each exercise set: set_NN.QUESTIONS maps a number to its Question."""
