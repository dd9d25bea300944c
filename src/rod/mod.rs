//! Cosserat rods in static equilibrium.
