"""What a comic says in words, and which turning points a long sequence has."""
