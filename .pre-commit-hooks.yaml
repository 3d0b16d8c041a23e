- id: proofsweep
  name: proofsweep
  description: Report proof holes and other findings in Rust and Verus sources
  entry: proofsweep review --force-exclude
  language: node
  types: [rust]
  # proofsweep has a pool of its own.
  require_serial: true

- id: proofsweep-fix
  name: proofsweep fix
  description: Apply safe fixes to Rust and Verus sources
  entry: proofsweep fix --force-exclude
  language: node
  types: [rust]
  require_serial: true
