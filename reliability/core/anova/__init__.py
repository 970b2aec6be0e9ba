"""Analysis of variance for one to three crossed factors."""
