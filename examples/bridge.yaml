# The bridge network, which no series and parallel blocks can draw. Invented figures.
kind: system
time: 1000
required: 0.97
elements:
  a: {reliability: 0.9}
  b: {reliability: 0.9}
  c: {reliability: 0.9}
  d: {reliability: 0.9}
  e: {reliability: 0.9}
functions:
  bridge:
    network:
      from: in
      to: out
      links: [[in, u, a], [in, v, b], [u, v, c], [u, out, d], [v, out, e]]
