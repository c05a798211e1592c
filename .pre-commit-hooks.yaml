# Both hooks take the configuration's sources, or else the whole repository, and not the changed
# files: a master must be judged with its family.
- id: glyphfair-check
  name: glyphfair check
  description: Find jumps in curvature and kinks
  entry: glyphfair check --default-path .
  language: rust
  pass_filenames: false
  files: '(?i)(\.(glif|ufoz|designspace|glyphs?|otf|ttf|[ot]tc|woff2?)|glyphfair\.toml|glyphfair-baseline\.json)$'

- id: glyphfair-smooth
  name: glyphfair smooth
  description: Make the curves of sources curvature-continuous, in place
  entry: glyphfair smooth --in-place --sources-only --default-path .
  language: rust
  pass_filenames: false
  files: '(?i)(\.(glif|ufoz|designspace|glyphs?)|glyphfair\.toml)$'
