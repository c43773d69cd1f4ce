if not line_exe.found() or not sqlite_dep.found()
  subdir_done()
endif

foreach name : ['fixtures', 'ledger']
  benchmark(
    'line-' + name,
    python,
    args: ['-B', files(name + '.py'), line_exe],
    env: {'PYTHONPATH': '@0@/tests/support:@0@/tests/line'.format(meson.project_source_root())},
    timeout: 900,
  )
endforeach
