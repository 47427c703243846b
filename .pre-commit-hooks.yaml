- id: constitution
  name: constitution
  description: Checks files against CONSTITUTION.md, and applies the fixes of L1 articles.
  entry: constitution check
  args: [--fix, --]
  language: node
  types: [text]
  require_serial: true
