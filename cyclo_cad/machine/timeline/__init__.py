"""All axes' motions on one time scale: their blocks, their lengths, and the pose at each instant."""
