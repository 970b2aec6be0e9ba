# A food cold store. The site, its scores and its costs are invented. Threats are events a year; money is in thousands.
kind: exposure
assets:
  machine room:
    attractiveness: {visibility: 3, value: 9, public_access: 2, hazardous_materials: 6}
    vulnerability: {perimeter: 5, envelope: 4, interior: {fire_protection: 7, security: 5}, redundancy: 7, people: 5}
    consequence: 1800
    scenarios:
      fire: {threat: 0.01}
      break-in: {threat: 0.05, consequence: 200, vulnerability: {envelope: 6}}
  chambers:
    attractiveness: {visibility: 8, value: 10, public_access: 5, hazardous_materials: 3}
    vulnerability: {perimeter: 5, envelope: 3, interior: 3, redundancy: 4, people: 4}
    threat: 0.01
    consequence: 2600
  loading dock:
    attractiveness: {visibility: 7, value: 5, public_access: 8, hazardous_materials: 0}
    vulnerability: {perimeter: 9, envelope: 8, interior: 7, redundancy: 6, people: 8}
    threat: 0.2
    consequence: 45
  office:
    attractiveness: {visibility: 4, value: 3, public_access: 5, hazardous_materials: 0}
    vulnerability: {perimeter: 6, envelope: 5, interior: 4, redundancy: 2, people: 5}
    threat: 0.05
    consequence: 80
weights: {value: 2, redundancy: 2}
measures:
  sprinklers: {asset: machine room, cost: 18, reduces: {fire_protection: 5}, scenarios: [fire]}
  steel doors: {asset: machine room, cost: 6, reduces: {envelope: 3, security: 2}}
  second switchboard: {asset: machine room, cost: 32, reduces: {redundancy: 5}}
  drills: {asset: chambers, cost: 5, reduces: {people: 2}}
  fence: {asset: chambers, cost: 22, reduces: {perimeter: 3}}
  gate control: {asset: loading dock, cost: 14, reduces: {perimeter: 6, people: 2}}
  off-site records: {asset: office, cost: 3, reduces: {redundancy: 2}}
budget: 60
influences:
  - [training, alertness, 0.6]
  - [staff turnover, alertness, -0.5]
  - [alertness, losses, -0.7]
  - [upkeep, losses, -0.4]
  - [losses, upkeep, -0.3]
outcome: losses
