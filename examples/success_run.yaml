# How many igniters to fire, to show a reliability of 0.95 with 90 % confidence. Invented figures.
kind: test_plan
design: success_run
reliability: 0.95
confidence: 0.9
allowed_failures: 1
reliability_good: 0.995
