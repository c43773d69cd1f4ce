# systemd looks in lib/ under both /usr and /usr/local, whatever libdir is.
install_data('60-edidflash.rules', install_dir: 'lib/udev/rules.d')
install_data('modules-load.conf', rename: 'edidflash.conf', install_dir: 'lib/modules-load.d')
install_data('sysusers.conf', rename: 'edidflash.conf', install_dir: 'lib/sysusers.d')
