if not line_exe.found()
  subdir_done()
endif

line_env = {
  'PYTHONPATH': meson.project_source_root() / 'tests/support',
  'EDIDFLASH_LINE': line_exe.full_path(),
}

# [test, suites, ledger]
line_tests = []
if sqlite_dep.found()
  foreach name : ['board', 'hooks', 'job', 'ledger', 'report', 'run', 'sqlite']
    line_tests += [[name, 'line', 'sqlite']]
  endforeach
  line_tests += [['rig', 'rig', 'sqlite']]
  test('line-soak', python, args: ['-B', files('soak.py'), line_exe], suite: ['line', 'soak'], timeout: 600)
endif
if libpq_dep.found()
  foreach name : ['ledger', 'report', 'postgresql']
    line_tests += [[name, 'postgresql', 'postgresql']]
  endforeach
  test(
    'line-soak',
    python,
    args: ['-B', files('soak.py'), line_exe, '--postgresql'],
    suite: ['postgresql', 'soak'],
    timeout: 600,
  )
endif

foreach entry : line_tests
  test(
    'line-' + entry[0],
    python,
    args: ['-B', files('test_@0@.py'.format(entry[0]))],
    env: line_env + {'LEDGER': entry[2]},
    depends: line_exe,
    suite: entry[1],
    timeout: 600,
  )
endforeach
