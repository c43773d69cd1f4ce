cli_test_env = {
  'EDIDFLASH': edidflash_exe.full_path(),
  'PYTHONPATH': meson.project_source_root() / 'tests/support',
}

foreach name, suite : {'read': 'cli', 'write': 'cli'}
  test(
    'cli-' + name,
    python,
    args: ['-B', files('test_@0@.py'.format(name))],
    env: cli_test_env,
    depends: edidflash_exe,
    suite: suite,
    timeout: 300,
  )
endforeach
