"""From the joints, stages and springs of a machine to the linkage that the mechanics can compute."""
