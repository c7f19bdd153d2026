"""Ciphers written for `moebit.trace`."""
