scdoc = find_program('scdoc', required: get_option('man'), native: true)
if not scdoc.found()
  subdir_done()
endif

pages = [
  'edidflash.1',
  'edidflash-backup.5',
  'edidflash-formats.5',
  'edidflash-mock.7',
  'edidflash-panel.5',
]
if not static
  pages += 'libedidflash.3'
endif
if has_line
  pages += ['edidflash-job.5', 'edidflash-ledger.5', 'edidflash-line.1']
endif
render = find_program('render')

foreach page : pages
  custom_target(
    input: page + '.scd',
    output: page,
    command: [render, scdoc],
    feed: true,
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man' + page.split('.')[1],
  )
endforeach
