# One script serves both programs, but bash and fish look for a file under each command's name.
scripts = [
  ['edidflash.bash', 'bash-completion/completions', ''],
  ['edidflash.fish', 'fish/vendor_completions.d', '.fish'],
]
foreach script : scripts
  foreach program : has_line ? ['edidflash', 'edidflash-line'] : ['edidflash']
    install_data(
      script[0],
      rename: program + script[2],
      install_dir: get_option('datadir') / script[1],
    )
  endforeach
endforeach
install_data('_edidflash', install_dir: get_option('datadir') / 'zsh/site-functions')
