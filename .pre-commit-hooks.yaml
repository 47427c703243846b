- id: constitution
  name: constitution
  description: Checks files against CONSTITUTION.md, and applies the fixes of L1 articles.
  entry: constitution check --nested
  args: [--fix, --]
  language: node
  additional_dependencies: [eslint@10]
  types: [text]
  require_serial: true
