"""The workbench. Nothing outside this package and `motion.gui` imports Qt."""
