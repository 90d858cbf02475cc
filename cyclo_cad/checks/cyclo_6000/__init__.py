"""The checks of Cyclo 6000, whose catalogue gives shaft loads, inertia and lubrication but no torque ratings."""
