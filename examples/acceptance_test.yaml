# The quickest test that tells power supplies with an MTBF of 2 000 h from those with 1 000 h. Invented figures.
kind: test_plan
design: optimal
mtbf_good: 2000
mtbf_bad: 1000
producer_risk: 0.1
consumer_risk: 0.1
units: 20
