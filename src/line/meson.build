sqlite_dep = dependency('sqlite3', version: '>= 3.24', required: get_option('sqlite'))
libpq_dep = dependency('libpq', required: get_option('postgresql'))

# The program needs one database at least, and is left out without.
line_exe = disabler()
if not sqlite_dep.found() and not libpq_dep.found()
  subdir_done()
endif
libmd_dep = dependency(
  'libmd',
  required: get_option('sqlite').enabled() or get_option('postgresql').enabled(),
)
if not libmd_dep.found()
  subdir_done()
endif

line_sources = files(
  'attempt.c',
  'board.c',
  'bytes.c',
  'clock.c',
  'csv.c',
  'fixture.c',
  'hooks.c',
  'job.c',
  'job_file.c',
  'job_options.c',
  'ledger/ledger.c',
  'ledger/list.c',
  'ledger/recall.c',
  'ledger/record.c',
  'ledger/runs.c',
  'ledger/schema.c',
  'ledger/serials.c',
  'ledger/sql.c',
  'main.c',
  'options.c',
  'password.c',
  'port.c',
  'recipe.c',
  'report.c',
  'run.c',
  'scanner.c',
  'serial_text.c',
  'shell.c',
  'station.c',
  'tally.c',
  'text_file.c',
  'unit.c',
  'verdict.c',
)
line_args = []
if sqlite_dep.found()
  line_sources += files('ledger/sqlite.c')
  line_args += '-DHAVE_SQLITE'
endif
if libpq_dep.found()
  line_sources += files('ledger/postgresql.c')
  line_args += '-DHAVE_POSTGRESQL'
endif
if cc.has_function('posix_spawn_file_actions_addclosefrom_np')
  line_args += '-DHAVE_ADDCLOSEFROM'
endif

line_exe = executable(
  'edidflash-line',
  line_sources,
  c_args: line_args,
  dependencies: [tool_dep, inih_dep, libmd_dep, libpq_dep, sqlite_dep, threads_dep],
  install: true,
  install_rpath: program_rpath,
)
