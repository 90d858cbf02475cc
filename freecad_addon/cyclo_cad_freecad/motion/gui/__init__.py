"""The commands, panels and plots for motion."""
