- id: decode-check
  name: decode check
  description: Find the faults in epee, MUD, psibase, Neo and NEAR schemas
  entry: decode check
  language: rust
  # Only these schemas have a customary name. Set `files` to check others.
  files: (^|/)(mud\.config\.ts|storage-schema\.json)$

- id: decode-check-repository
  name: decode check --since
  description: Check every schema in the repository, and whether the commit would break stored data
  entry: decode check
  args: [--since, HEAD]
  language: rust
  # A change to any file may alter a schema that imports it, and a commit may only remove files.
  pass_filenames: false
  always_run: true
