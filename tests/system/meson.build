system_env = {
  'EDIDFLASH': edidflash_exe.full_path(),
  'PYTHONPATH': meson.project_source_root() / 'tests/support',
}

foreach name : ['kernel', 'rules', 'udev']
  test(
    'qemu-' + name,
    python,
    args: ['-B', files('vm.py'), 'python3', files('test_' + name + '.py')],
    env: system_env,
    depends: edidflash_exe,
    suite: 'qemu',
    timeout: 1000,
  )
endforeach

foreach suite, class : {'shell': 'CompletionTest', 'rig': 'BusCompletionTest'}
  test(
    'completion-' + suite,
    python,
    args: ['-B', files('test_completion.py'), class],
    env: system_env + {'EDIDFLASH_LINE': line_exe.full_path()},
    depends: [edidflash_exe, line_exe],
    suite: suite,
    timeout: 120,
  )
endforeach
