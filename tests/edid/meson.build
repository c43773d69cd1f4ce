foreach name : ['corpus', 'decode', 'diff', 'edit']
  test(
    'edid-' + name,
    executable('test-' + name, 'test_@0@.c'.format(name), 'fixture.c', dependencies: test_dep),
    suite: 'edid',
  )
endforeach

test(
  'edid-against-edid-decode',
  python,
  args: ['-B', files('test_edid_decode.py')],
  env: {
    'EDIDFLASH': edidflash_exe.full_path(),
    'PYTHONPATH': meson.project_source_root() / 'tests/support',
  },
  depends: edidflash_exe,
  suite: 'edid',
  timeout: 600,
)
