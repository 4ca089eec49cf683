"""The graphcomics command."""
