"""The methods of synthesis, one to a file. `equation` holds what they share."""
