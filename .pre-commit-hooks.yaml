# Both hooks take folders, not the changed files: a master must be judged with its family.
- id: glyphfair-check
  name: glyphfair check
  description: Find jumps in curvature and kinks
  entry: glyphfair check
  args: [.]
  language: rust
  pass_filenames: false
  files: &fonts '(?i)(\.(glif|ufoz|designspace|glyphs?|otf|ttf|[ot]tc|woff2?)|glyphfair\.toml)$'

- id: glyphfair-smooth
  name: glyphfair smooth
  description: Make curves curvature-continuous, in place
  entry: glyphfair smooth --in-place
  args: [.]
  language: rust
  pass_filenames: false
  files: *fonts
