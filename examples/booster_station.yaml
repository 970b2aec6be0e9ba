# A water booster station over three years: assemblies, spares, two other plans and a sweep. Every figure is invented.
kind: simulation
horizon: 26280
runs: 4000
required: 0.99
elements:
  bearing A: {life: {model: weibull, shape: 3.2, scale: 7000}, causes: {motor A: 0.2}}
  seal A: {life: {model: weibull, shape: 2.5, scale: 9000}, sudden_rate: 2e-5}
  motor A: {life: {model: dn, mu: 30000, nu: 0.7}, repair: {model: lognormal, mu: 3.5, sigma: 0.5}, repair_cost: 2500}
  bearing B: {like: bearing A, causes: {motor B: 0.2}}
  seal B: {like: seal A}
  motor B: {like: motor A}
  strainer: {life: {model: weibull, shape: 3, scale: 6000}, initial_age: 1000, repair: 3, access: [pit cover], replacement_cost: 600}
  controller: {sudden_rate: 4e-5, repair: 2, spare: controller}
  relief valve: {sudden_rate: 3e-5, latent: true, repair: 4, stresses: {seal A: 3, seal B: 3}}
functions:
  train A: {all: [bearing A, seal A, motor A]}
  train B: {all: [bearing B, seal B, motor B]}
  pumping: {standby: {units: [train A, train B], switch: 0.97, dormant: 0.05}}
  supply: {all: [pumping, strainer, controller]}
top: supply
modes:
  day: {load: 1}
  night: {load: 0.4}
schedule:
  - {mode: day, duration: 16}
  - {mode: night, duration: 8}
repair_in: [day]
assemblies:
  train A: {parts: [pump A, motor A]}
  pump A: {parts: [bearing A, seal A], replace_whole: true, spare: pump, access: [pit cover], removal: 3, installation: 4, adjustment: 1}
  train B: {parts: [pump B, motor B]}
  pump B: {parts: [bearing B, seal B], replace_whole: true, spare: pump, access: [pit cover], removal: 3, installation: 4, adjustment: 1}
hatches:
  pit cover: {opening: 1, closing: 0.5}
crews: 1
spares:
  pump: {stock: 1, lead_time: 1500, cost: 1800, holding_cost: 0.03}
  controller: {stock: 0, lead_time: 120, cost: 900, holding_cost: 0.015}
maintenance:
  - {name: valve test, every: 2190, duration: 2, inspect: {relief valve: 0.9}, cost: 150, crew_hours: 2}
  - {name: pump exchange, by: age, every: 4000, replace: [pump A, pump B]}
  - {name: strainer change, by: age, every: 4000, replace: [strainer]}
costs: {failure: 6000, downtime: 400, planned_downtime: 50, crew_hour: 90}
plans:
  spare controller:
    spares: {controller: {stock: 1}}
  no pump exchange:
    maintenance: {pump exchange: null}
sweep: {task: strainer change, every: [1200, 1600, 2000, 2500, 3000, 4000, 5000, 7000]}
