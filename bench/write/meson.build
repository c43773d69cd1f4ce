benchmark(
  'write',
  python,
  args: ['-B', files('ratios.py'), edidflash_exe, executable('stopwatch', 'stopwatch.c')],
  env: {'PYTHONPATH': meson.project_source_root() / 'tests/support'},
  timeout: 600,
)
