"""A measuring mast: its sensors, shear, turbulence and air."""
