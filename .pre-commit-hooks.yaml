# Both hooks take folders, not the changed files: a master must be judged with its family.
- id: glyphfair-check
  name: glyphfair check
  description: Find jumps in curvature and kinks
  entry: glyphfair check
  args: [.]
  language: rust
  pass_filenames: false
  files: '(?i)(\.(glif|ufoz|designspace|glyphs?|otf|ttf|[ot]tc|woff2?)|glyphfair\.toml)$'

- id: glyphfair-smooth
  name: glyphfair smooth
  description: Make the curves of sources curvature-continuous, in place
  entry: glyphfair smooth --in-place --sources-only
  args: [.]
  language: rust
  pass_filenames: false
  files: '(?i)(\.(glif|ufoz|designspace|glyphs?)|glyphfair\.toml)$'
