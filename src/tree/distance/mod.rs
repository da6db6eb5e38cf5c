//! Distances between trees.
