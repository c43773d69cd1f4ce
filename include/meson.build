if not static
  install_subdir('edidflash', install_dir: get_option('includedir'))
endif
