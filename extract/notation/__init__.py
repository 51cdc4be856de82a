"""How datasheets write things: characters, words, numbers and part numbers. Every stage after the readers uses it."""
