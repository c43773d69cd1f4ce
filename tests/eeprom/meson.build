trial_dep = declare_dependency(
  link_with: static_library('trial', 'trial.c', dependencies: test_dep),
  dependencies: test_dep,
)

foreach name : ['backup', 'corpus', 'diagnose', 'faults', 'guards', 'promises', 'read', 'write']
  test(
    'eeprom-' + name,
    executable('test-eeprom-' + name, 'test_@0@.c'.format(name), dependencies: trial_dep),
    suite: 'eeprom',
    timeout: 300,
  )
endforeach

test(
  'eeprom-on-rig',
  python,
  args: ['-B', files('test_on_rig.py')],
  env: {
    'PYTHONPATH': meson.project_source_root() / 'tests/support',
    'EDIDFLASH': edidflash_exe.full_path(),
  },
  depends: edidflash_exe,
  suite: 'rig',
  timeout: 600,
)
