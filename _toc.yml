format: jb-book
root: book/start
