benchmark('format-read', executable('bench-read', 'read.c', dependencies: test_dep), timeout: 300)
