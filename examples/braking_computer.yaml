# A train's braking computer, with invented rates.
kind: glitch
cycle: 0.1
bit_rate: 1.0e-10
state: {bits: 512, checksum_bits: 32, copies: 2}
execution: {rate: 0.0001, duration: 0.005, repeats: 3, same_wrong: 0.001}
code: {bits: 400000, checksum_bits: 32}
target_sil: 4
injection: true
