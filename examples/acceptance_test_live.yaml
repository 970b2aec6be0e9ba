# The test of acceptance_test.yaml after 450 h on the bench. Invented data.
kind: test_plan
design: optimal
mtbf_good: 2000
mtbf_bad: 1000
producer_risk: 0.1
consumer_risk: 0.1
units: 20
observed:
  clock: calendar
  failures: [62, 148, 171, 305, 398]
  time: 450
