reading_lib = static_library('format-reading', 'reading.c', dependencies: test_dep)

foreach name : ['dumps', 'encoded', 'flaws', 'layouts', 'samples', 'source']
  test(
    'format-' + name,
    executable(
      'test-' + name,
      'test_@0@.c'.format(name),
      link_with: reading_lib,
      dependencies: test_dep,
    ),
    suite: 'format',
    timeout: 120,
  )
endforeach

test(
  'format-tools',
  python,
  args: ['-B', files('test_tools.py')],
  env: {'EDIDFLASH': edidflash_exe.full_path()},
  depends: edidflash_exe,
  suite: 'format',
  timeout: 120,
)
