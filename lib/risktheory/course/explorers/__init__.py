"""Figures with sliders: one pure function, shown in JupyterLab and on the static site."""
