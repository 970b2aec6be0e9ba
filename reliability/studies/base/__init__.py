"""What every kind of study is made from."""
