library_sources += files('file.c', 'findings.c', 'version.c')
