cli_test_env = {
  'EDIDFLASH': edidflash_exe.full_path(),
  'PYTHONPATH': meson.project_source_root() / 'tests/support',
}

foreach name : ['usage', 'files', 'read', 'write', 'rig']
  test(
    'cli-' + name,
    python,
    args: ['-B', files('test_@0@.py'.format(name))],
    env: cli_test_env,
    depends: edidflash_exe,
    suite: name == 'rig' ? 'rig' : 'cli',
    timeout: 300,
  )
endforeach
