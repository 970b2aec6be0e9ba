# The weaknesses of the cold store's redundancy, and whether it can run three days alone. Invented figures.
kind: exposure
system: cold_store_plant.yaml
unaided_time: 72
outside: [mains]
stocks:
  diesel: {amount: 900, use: 25, feeds: [generator]}
  cooling water: {amount: 40, use: 0.5, feeds: [condenser 1, condenser 2]}
