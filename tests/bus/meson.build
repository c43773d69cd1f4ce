test('mock', executable('test-mock', 'test_mock.c', dependencies: test_dep), suite: 'bus')

test(
  'bus-layouts',
  python,
  args: ['-B', files('test_layouts.py')],
  env: {
    'PYTHONPATH': meson.project_source_root() / 'tests/support',
    'EDIDFLASH': edidflash_exe.full_path(),
  },
  depends: edidflash_exe,
  suite: 'rig',
  timeout: 120,
)
