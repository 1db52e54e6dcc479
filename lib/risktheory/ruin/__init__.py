"""The surplus of an insurer over time, and the chance that it turns negative."""
