library_sources += files('render.c', 'source.c')
