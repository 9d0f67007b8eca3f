- id: decode-check
  name: decode check
  description: Find the faults in epee, MUD, psibase, Neo and NEAR schemas
  entry: decode check
  language: rust
  # Only these schemas have a customary name. Set `files` to check others.
  files: (^|/)(mud\.config\.ts|storage-schema\.json)$
