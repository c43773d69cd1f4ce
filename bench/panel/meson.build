benchmark(
  'repair-library',
  executable('bench-library', 'library.c', dependencies: test_dep),
  timeout: 600,
)
