"""The whole server in one file, which either database can read.

It is a zip of a manifest and, for each table, a line of JSON for each row. Tables are found from the migrations that
the database has had, so a new model needs no code here, and any later version can restore it.
"""
