# A prototype that was improved after each failure. Data: a teaching example by ReliaSoft, by way of PyPI's reliability.
kind: growth
data: growth_test.csv
