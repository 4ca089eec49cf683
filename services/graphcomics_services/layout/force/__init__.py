"""The incremental force layout of Crnovrsanin, Chu and Ma (2017). Importing it loads numba."""
