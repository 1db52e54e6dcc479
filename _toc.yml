format: jb-book
root: book/start
parts:
  - caption: 3 The collective risk model
    chapters:
      - file: notebooks/3-collective-risk/3-2-aggregate-claims
  - caption: Case studies
    chapters:
      - file: notebooks/case-studies/danish-fire
  - caption: Around the chapters
    chapters:
      - file: book/progress
      - file: book/errata
      - file: book/bibliography
