subdir('write')
subdir('format')
subdir('panel')
subdir('line')
